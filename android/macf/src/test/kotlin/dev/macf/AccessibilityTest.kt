package dev.macf

import android.graphics.Color
import android.graphics.Rect
import android.provider.Settings
import android.view.InputDevice
import android.view.KeyEvent
import android.view.MotionEvent
import android.view.View
import android.view.accessibility.AccessibilityEvent
import android.view.accessibility.AccessibilityManager
import android.view.accessibility.AccessibilityNodeInfo
import android.view.accessibility.AccessibilityNodeProvider
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.AccessibilityNode
import dev.macf.core.AccessibilityRole
import dev.macf.core.Bounds
import dev.macf.core.Gesture
import dev.macf.core.TrackId
import dev.macf.core.TrackName
import dev.macf.core.TrackTrigger
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertNull
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Shadows.shadowOf

@RunWith(AndroidJUnit4::class)
class AccessibilityTest {
    @get:Rule val fixture = PlayerFixture()
    private val manager = shadowOf(app.getSystemService(AccessibilityManager::class.java))
    private val provider get() = fixture.view.tree().firstNotNullOf { it.accessibilityNodeProvider }

    private fun showDoor() {
        manager.setEnabled(true)
        manager.setTouchExplorationEnabled(true)
        fixture.show("actions", "door")
    }

    /** Only a connected service can follow a node's children, so this tries the first ids. Others have no text. */
    private fun nodes(): Map<Int, AccessibilityNodeInfo> {
        val nodes = (0..20).associateWith { checkNotNull(provider.createAccessibilityNodeInfo(it)) }
            .filterValues { !it.text.isNullOrEmpty() }
        assertEquals(
            nodes.size,
            provider.createAccessibilityNodeInfo(AccessibilityNodeProvider.HOST_VIEW_ID)?.childCount,
        )
        return nodes
    }

    private fun idOf(text: String) = nodes().entries.single { "${it.value.text}" == text }.key

    private fun announced(type: Int) = manager.sentAccessibilityEvents.filter { it.eventType == type }

    @Test
    fun descriptionsAreTextsAndTracksAreButtons() {
        showDoor()
        val nodes = nodes().values.toList()
        assertEquals(listOf("A hall with a door.", "A red door", "Tap: A red door"), nodes.map { "${it.text}" })
        assertEquals(listOf("TextView", "TextView", "Button"), nodes.map { "${it.className}".substringAfterLast('.') })
        assertEquals(listOf(false, false, true), nodes.map { it.isClickable })
        val (left, top) = IntArray(2).also(fixture.view::getLocationOnScreen)
        assertEquals(Rect(70, 20, 90, 40).apply { offset(left, top) }, Rect().also(nodes[2]::getBoundsInScreen))
    }

    @Test
    fun aClickFiresTheTrackAndTheChangeIsAnnounced() {
        showDoor()
        val changes = announced(AccessibilityEvent.TYPE_WINDOW_CONTENT_CHANGED).size
        val button = idOf("Tap: A red door")
        assertFalse(provider.performAction(idOf("A red door"), AccessibilityNodeInfo.ACTION_CLICK, null))
        assertTrue(provider.performAction(button, AccessibilityNodeInfo.ACTION_CLICK, null))
        fixture.player.settle()
        assertEquals("plain", fixture.player.status?.movie)
        assertTrue(nodes().isEmpty())
        assertTrue(announced(AccessibilityEvent.TYPE_WINDOW_CONTENT_CHANGED).size > changes)
        assertFalse(provider.performAction(button, AccessibilityNodeInfo.ACTION_CLICK, null))
    }

    @Test
    fun focusStaysOnSomethingThatMoves() {
        showDoor()
        assertTrue(provider.performAction(idOf("A red door"), AccessibilityNodeInfo.ACTION_ACCESSIBILITY_FOCUS, null))
        assertEquals(1, announced(AccessibilityEvent.TYPE_VIEW_ACCESSIBILITY_FOCUSED).size)
        fixture.player.zoom(2f, 100f, 0f)
        waitFor("the door to grow") { fixture.player.descriptions.last().bounds.width == 40f }
        val focused = checkNotNull(provider.findFocus(AccessibilityNodeInfo.FOCUS_ACCESSIBILITY))
        assertEquals("A red door" to 40, "${focused.text}" to Rect().also(focused::getBoundsInScreen).width())
    }

    @Test
    fun exploringByTouchReadsWhatIsUnderTheFinger() {
        showDoor()
        for ((action, x) in listOf(MotionEvent.ACTION_HOVER_ENTER to 10f, MotionEvent.ACTION_HOVER_MOVE to 80f)) {
            val event = MotionEvent.obtain(0, 0, action, x, 30f, 0).apply { source = InputDevice.SOURCE_TOUCHSCREEN }
            fixture.view.dispatchGenericMotionEvent(event)
        }
        val read = announced(AccessibilityEvent.TYPE_VIEW_HOVER_ENTER).map { it.text.joinToString() }
        assertEquals(listOf("A hall with a door.", "A red door"), read)
    }

    private fun press(key: Int) {
        for (action in listOf(KeyEvent.ACTION_DOWN, KeyEvent.ACTION_UP)) {
            fixture.activity.dispatchKeyEvent(KeyEvent(action, key))
        }
    }

    private fun keyboardFocus(): String? = provider.findFocus(AccessibilityNodeInfo.FOCUS_INPUT)?.text?.toString()

    @Test
    fun theFocusEndsWithItsNode() {
        showDoor()
        provider.performAction(idOf("A red door"), AccessibilityNodeInfo.ACTION_ACCESSIBILITY_FOCUS, null)
        fixture.goTo("plain")
        assertNull(provider.findFocus(AccessibilityNodeInfo.FOCUS_ACCESSIBILITY))
    }

    @Test
    fun aKeyboardSkipsAComicThatHasNothingToPress() {
        instrumentation.setInTouchMode(false)
        fixture.show("actions", "plain")
        fixture.view.handlesKeys = true
        assertFalse(fixture.view.requestFocus())
    }

    @Test
    fun tabAndEnterFireATrackAndTheFocusMovesToTheNextPage() {
        instrumentation.setInTouchMode(false)
        fixture.show("actions", "gestures")
        assertFalse("keys are the app's until it opts in", fixture.view.requestFocus())
        fixture.view.handlesKeys = true
        assertTrue(fixture.view.requestFocus())
        val visited = List(3) {
            press(KeyEvent.KEYCODE_TAB)
            keyboardFocus()
        }
        assertEquals(listOf("Swipe right", "Swipe down", "Swipe up"), visited)
        press(KeyEvent.KEYCODE_ENTER)
        assertEquals(listOf("did:up"), fixture.takeLinks())

        fixture.goTo("door")
        assertEquals("Tap: A red door", keyboardFocus())
        press(KeyEvent.KEYCODE_DPAD_CENTER)
        fixture.player.settle()
        assertEquals("plain" to null, fixture.player.status?.movie to keyboardFocus())
    }

    @Test
    fun theDpadMovesBetweenButtonsByTheirPlaces() {
        instrumentation.setInTouchMode(false)
        fixture.launch()
        val fired = mutableListOf<Int>()
        val overlay = AccessibilityOverlay(fixture.activity) { fired += it.node }
        overlay.handlesKeys = true
        fixture.activity.root.addView(overlay, 100, 100)
        fun button(id: Int, x: Float, y: Float): AccessibilityNode {
            val name = TrackName(TrackTrigger.ByGesture(Gesture.TAP), null, id)
            return AccessibilityNode(id, Bounds(x, y, 20f, 20f), AccessibilityRole.Button(TrackId(0, id, 0), name))
        }
        overlay.setNodes(listOf(button(7, 60f, 60f), button(30, 10f, 10f), button(12, 60f, 10f)))
        waitFor("its layout") { overlay.width == 100 }
        overlay.clearFocus()
        assertTrue(overlay.requestFocus(View.FOCUS_FORWARD))
        for (key in listOf(KeyEvent.KEYCODE_DPAD_RIGHT, KeyEvent.KEYCODE_DPAD_DOWN, KeyEvent.KEYCODE_DPAD_UP)) {
            press(key)
            press(KeyEvent.KEYCODE_DPAD_CENTER)
        }
        assertEquals(listOf(12, 7, 12), fired)
    }

    /** A third of the way, the square has left the stage's left edge, unless its move is a cut at the middle. */
    @Test
    fun removingAnimationsReducesMotionUnlessTheAppDecides() {
        fun setScale(scale: Float) {
            Settings.Global.putFloat(app.contentResolver, Settings.Global.ANIMATOR_DURATION_SCALE, scale)
            instrumentation.waitForIdleSync()
        }
        fun leftEdge() = fixture.player.picture().getPixel(2, 10)
        setScale(0f)
        fixture.show("pages", "slide") { view ->
            view.player.pause()
            view.player.reducesMotion = null
        }
        fixture.player.seek(1200.0)
        assertColour(Color.RED, leftEdge())
        setScale(1f)
        assertColour(Color.BLUE, leftEdge())
        setScale(0f)
        assertColour(Color.RED, leftEdge())
        fixture.player.reducesMotion = false
        assertColour(Color.BLUE, leftEdge())
    }
}
