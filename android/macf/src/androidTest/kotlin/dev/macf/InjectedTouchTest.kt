package dev.macf

import android.graphics.Color
import androidx.test.ext.junit.runners.AndroidJUnit4
import org.junit.Assert.assertEquals
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith

/** Touches that come through the system's input dispatcher. */
@RunWith(AndroidJUnit4::class)
class InjectedTouchTest {
    @get:Rule val reader = Reader()
    private val fingers = Fingers { event ->
        val (left, top) = onMain { IntArray(2).also(reader.view::getLocationOnScreen) }
        event.offsetLocation(left.toFloat(), top.toFloat())
        // Waiting for each event could make a long press of a tap.
        check(instrumentation.uiAutomation.injectInputEvent(event, false))
    }

    private fun show(movie: String) {
        reader.show("actions", movie)
        waitFor("the window's focus") { reader.view.hasWindowFocus() }
        reader.view.awaitColour(Color.BLUE, 0.5f, 0.5f)
    }

    private fun awaitLink(link: String) {
        waitFor(link) { reader.heard.links.isNotEmpty() }
        assertEquals(listOf(link), reader.takeLinks())
    }

    @Test
    fun eachGestureReachesItsAction() {
        show("gestures")
        fingers.tap(50, 50)
        awaitLink("did:tap")
        val swipes = mapOf("left" to (-60 to 0), "right" to (60 to 0), "down" to (0 to 60), "up" to (0 to -60))
        for ((name, by) in swipes) {
            fingers.swipe(by.first, by.second)
            awaitLink("did:$name")
        }
        fingers.down(50, 50)
        awaitLink("did:long-press")
        fingers.up()
    }

    @Test
    fun aPinchZooms() {
        show("plain")
        fingers.down(20, 50).down(40, 50).move(80, 50).up().up()
        waitFor("the zoom") { (reader.player.status?.zoom ?: 1f) > 2.5f }
    }
}
