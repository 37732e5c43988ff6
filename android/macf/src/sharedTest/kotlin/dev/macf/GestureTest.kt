package dev.macf

import android.view.View
import android.widget.FrameLayout
import android.widget.LinearLayout
import android.widget.ScrollView
import androidx.test.ext.junit.runners.AndroidJUnit4
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith

@RunWith(AndroidJUnit4::class)
class GestureTest {
    @get:Rule val fixture = PlayerFixture()
    private val fingers by lazy { TouchInjector(fixture.view) }

    private fun zoom(): Float {
        fixture.player.settle()
        return checkNotNull(fixture.player.status).zoom
    }

    @Test
    fun tapsAndSwipesReachTheirActions() {
        fixture.show("actions", "gestures")
        onMain { fingers.tap(50, 50).swipe(-60, 0).swipe(60, 0).swipe(0, 60).swipe(0, -60) }
        assertEquals(listOf("did:tap", "did:left", "did:right", "did:down", "did:up"), fixture.takeLinks())
    }

    @Test
    fun aLongPressFiresWhileTheFingerRests() {
        fixture.show("actions", "gestures")
        fingers.down(50, 50)
        waitFor("the long press") { fixture.events.links.isNotEmpty() }
        fingers.up()
        assertEquals(listOf("did:long-press"), fixture.takeLinks())
    }

    @Test
    fun aCancelledTouchAShortSlipAndAPausedOrDisabledViewDoNothing() {
        fixture.show("actions", "gestures")
        onMain {
            fingers.down(50, 50).cancel().swipe(16, 0)
            fixture.view.isEnabled = false
            fingers.tap(50, 50)
            fixture.view.isEnabled = true
        }
        assertEquals(emptyList<String>(), fixture.takeLinks())
        fixture.player.pause()
        onMain { fingers.tap(50, 50) }
        assertEquals(emptyList<String>(), fixture.takeLinks())
    }

    /** The door is 20 square, about 80, 30. The padding puts the stage at half its size into the lower right. */
    @Test
    fun aTapFindsItsObjectInsideThePaddingAndOtherwiseClicksTheView() {
        var clicks = 0
        fixture.show("actions", "door") { view ->
            view.setPadding(dp(50), dp(50), 0, 0)
            view.setOnClickListener { clicks++ }
            view.player.zoomGestures = false
        }
        onMain { fingers.tap(60, 90) }
        waitFor("the click") { clicks == 1 }
        assertEquals("door", fixture.player.status?.movie)
        onMain { fingers.tap(90, 65) }
        fixture.player.settle()
        assertEquals("plain" to 1, fixture.player.status?.movie to clicks)
    }

    @Test
    fun pinchAndDoubleTapZoomUnlessTurnedOff() {
        fixture.show("actions")
        onMain { fingers.tap(50, 50).tap(50, 50) }
        assertEquals(2.5f, zoom())
        onMain { fingers.down(20, 50).down(40, 50).move(60, 50).up().up() }
        assertEquals(5f, zoom(), 0.2f)
        val before = zoom()
        fixture.player.zoomGestures = false
        onMain { fingers.down(20, 50).down(40, 50).move(60, 50).up().up().tap(50, 50).tap(50, 50) }
        assertEquals(before, zoom())
    }

    /** Puts the view at the top of a list that is as high as it, drags upwards, and returns how far the list went. */
    private fun scrollOver(
        movie: String,
        before: () -> Unit = {},
        between: () -> Unit = { fixture.player.settle() },
    ): Int {
        lateinit var list: ScrollView
        fixture.show("actions", movie) { view ->
            val (root, column) = fixture.activity.root to LinearLayout(view.context)
            root.removeView(view)
            column.orientation = LinearLayout.VERTICAL
            column.addView(view, dp(100), dp(100))
            column.addView(View(view.context), dp(100), dp(500))
            list = ScrollView(view.context).apply { addView(column) }
            // On Robolectric its fading would never end.
            list.isVerticalScrollBarEnabled = false
            root.addView(list, FrameLayout.LayoutParams(dp(100), dp(100)))
        }
        before()
        val drag = TouchInjector(list).down(50, 90)
        for (y in listOf(70, 50, 30, 10)) {
            drag.move(50, y)
            between()
        }
        return onMain { list.scrollY.also { drag.up() } }
    }

    @Test
    fun theParentScrollsOverAComicThatHasNoUseForTheDrag() = assertTrue(scrollOver("door") > 0)

    @Test
    fun theParentLeavesASwipeThatTheComicWaitsFor() {
        assertEquals(0, scrollOver("swipe"))
        assertEquals(listOf("did:up"), fixture.takeLinks())
    }

    @Test
    fun theParentLeavesADragThatPans() =
        assertEquals(0, scrollOver("plain", before = { fixture.player.zoom(4f, 0f, 0f) }))

    @Test
    fun theParentScrollsOverAClosedPlayer() =
        assertTrue(scrollOver("swipe", before = { fixture.player.close() }, between = {}) > 0)
}
