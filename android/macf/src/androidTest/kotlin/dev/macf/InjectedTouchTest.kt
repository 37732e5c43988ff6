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
    @get:Rule val fixture = PlayerFixture()
    private val fingers = TouchInjector { event ->
        val (left, top) = onMain { IntArray(2).also(fixture.view::getLocationOnScreen) }
        event.offsetLocation(left.toFloat(), top.toFloat())
        // Waiting for each event could make a long press of a tap.
        check(instrumentation.uiAutomation.injectInputEvent(event, false))
    }

    private fun show(movie: String) {
        fixture.show("actions", movie)
        waitFor("the window's focus") { fixture.view.hasWindowFocus() }
        fixture.view.awaitColour(Color.BLUE, 0.5f, 0.5f)
    }

    private fun awaitLink(link: String) {
        waitFor(link) { fixture.events.links.isNotEmpty() }
        assertEquals(listOf(link), fixture.takeLinks())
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
        waitFor("the zoom") { (fixture.player.status?.zoom ?: 1f) > 2.5f }
    }
}
