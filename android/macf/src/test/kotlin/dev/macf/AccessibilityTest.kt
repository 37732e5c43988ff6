package dev.macf

import android.graphics.Color
import android.graphics.Rect
import android.provider.Settings
import android.view.InputDevice
import android.view.MotionEvent
import android.view.accessibility.AccessibilityEvent
import android.view.accessibility.AccessibilityManager
import android.view.accessibility.AccessibilityNodeInfo
import android.view.accessibility.AccessibilityNodeProvider
import androidx.test.ext.junit.runners.AndroidJUnit4
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Shadows.shadowOf

@RunWith(AndroidJUnit4::class)
class AccessibilityTest {
    @get:Rule val reader = Reader()
    private val manager = shadowOf(app.getSystemService(AccessibilityManager::class.java))
    private val provider get() = reader.view.tree().firstNotNullOf { it.accessibilityNodeProvider }

    private fun showDoor() {
        manager.setEnabled(true)
        manager.setTouchExplorationEnabled(true)
        reader.show("actions", "door")
    }

    /** Only a connected service can follow a node's children, so this tries the first ids. */
    private fun nodes(): Map<Int, AccessibilityNodeInfo> {
        val nodes = (0..20).mapNotNull { id -> provider.createAccessibilityNodeInfo(id)?.let { id to it } }.toMap()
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
        val (left, top) = IntArray(2).also(reader.view::getLocationOnScreen)
        assertEquals(Rect(70, 20, 90, 40).apply { offset(left, top) }, Rect().also(nodes[2]::getBoundsInScreen))
    }

    @Test
    fun aClickFiresTheTrackAndTheChangeIsAnnounced() {
        showDoor()
        val changes = announced(AccessibilityEvent.TYPE_WINDOW_CONTENT_CHANGED).size
        val button = idOf("Tap: A red door")
        assertFalse(provider.performAction(idOf("A red door"), AccessibilityNodeInfo.ACTION_CLICK, null))
        assertTrue(provider.performAction(button, AccessibilityNodeInfo.ACTION_CLICK, null))
        reader.player.settle()
        assertEquals("plain", reader.player.status?.movie)
        assertTrue(nodes().isEmpty())
        assertTrue(announced(AccessibilityEvent.TYPE_WINDOW_CONTENT_CHANGED).size > changes)
        assertFalse(provider.performAction(button, AccessibilityNodeInfo.ACTION_CLICK, null))
    }

    @Test
    fun focusStaysOnSomethingThatMoves() {
        showDoor()
        assertTrue(provider.performAction(idOf("A red door"), AccessibilityNodeInfo.ACTION_ACCESSIBILITY_FOCUS, null))
        assertEquals(1, announced(AccessibilityEvent.TYPE_VIEW_ACCESSIBILITY_FOCUSED).size)
        reader.player.zoom(2f, 100f, 0f)
        waitFor("the door to grow") { reader.player.descriptions.last().bounds.width == 40f }
        val focused = checkNotNull(provider.findFocus(AccessibilityNodeInfo.FOCUS_ACCESSIBILITY))
        assertEquals("A red door" to 40, "${focused.text}" to Rect().also(focused::getBoundsInScreen).width())
    }

    @Test
    fun exploringByTouchReadsWhatIsUnderTheFinger() {
        showDoor()
        for ((action, x) in listOf(MotionEvent.ACTION_HOVER_ENTER to 10f, MotionEvent.ACTION_HOVER_MOVE to 80f)) {
            val event = MotionEvent.obtain(0, 0, action, x, 30f, 0).apply { source = InputDevice.SOURCE_TOUCHSCREEN }
            reader.view.dispatchGenericMotionEvent(event)
        }
        val read = announced(AccessibilityEvent.TYPE_VIEW_HOVER_ENTER).map { it.text.joinToString() }
        assertEquals(listOf("A hall with a door.", "A red door"), read)
    }

    /** A third of the way, the square has left the stage's left edge, unless its move is a cut at the middle. */
    @Test
    fun removingAnimationsReducesMotionUnlessTheAppDecides() {
        fun setScale(scale: Float) {
            Settings.Global.putFloat(app.contentResolver, Settings.Global.ANIMATOR_DURATION_SCALE, scale)
            instrumentation.waitForIdleSync()
        }
        fun leftEdge() = reader.player.picture().getPixel(2, 10)
        setScale(0f)
        reader.show("pages", "slide") { view ->
            view.player.pause()
            view.player.reducesMotion = null
        }
        reader.player.seek(1200.0)
        assertColour(Color.RED, leftEdge())
        setScale(1f)
        assertColour(Color.BLUE, leftEdge())
        setScale(0f)
        assertColour(Color.RED, leftEdge())
        reader.player.reducesMotion = false
        assertColour(Color.BLUE, leftEdge())
    }
}
