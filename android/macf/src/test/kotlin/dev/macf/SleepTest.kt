package dev.macf

import android.os.SystemClock
import android.view.View
import androidx.lifecycle.Lifecycle
import androidx.test.ext.junit.runners.AndroidJUnit4
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Shadows.shadowOf
import java.util.concurrent.atomic.AtomicInteger

@RunWith(AndroidJUnit4::class)
class SleepTest {
    @get:Rule val fixture = PlayerFixture()

    /** Counts what the render thread is woken for, beside our own calls, while ten seconds pass. */
    private fun wakeUps(): Int {
        val count = AtomicInteger()
        renderLooper().setMessageLogging { if (it.startsWith(">>>") && "FutureTask" !in it) count.incrementAndGet() }
        repeat(10) {
            SystemClock.sleep(1000)
            instrumentation.waitForIdleSync()
            onRenderThread {}
        }
        renderLooper().setMessageLogging(null)
        return count.get()
    }

    private fun assertSleeps() {
        fixture.player.settle()
        // Decoding ahead takes a few frames more.
        waitFor("the render thread to fall asleep") { wakeUps() == 0 }
        assertEquals(0, wakeUps())
    }

    @Test
    fun aStillPictureCostsNoFrames() {
        fixture.show("pages")
        assertSleeps()
        assertEquals(true, fixture.player.status?.isPlaying)
    }

    @Test
    fun aMovingPictureCostsFramesOnlyWhileItPlaysInSight() {
        fixture.show("pages", "slide")
        fun check(stop: () -> Unit, resume: () -> Unit) {
            fixture.player.settle()
            assertTrue(wakeUps() >= 5)
            stop()
            waitFor("play to stop") { fixture.player.status?.isPlaying == false }
            assertSleeps()
            assertEquals("slide", fixture.player.status?.movie)
            resume()
            waitFor("play to go on") { fixture.player.status?.isPlaying == true }
        }
        check(fixture.player::pause, fixture.player::play)
        check({ fixture.view.visibility = View.GONE }, { fixture.view.visibility = View.VISIBLE })
        check({ fixture.scenario.moveToState(Lifecycle.State.CREATED) }) {
            fixture.scenario.moveToState(Lifecycle.State.RESUMED)
        }
    }

    @Test
    fun itWakesInTimeForTheNextEvent() {
        fixture.show("pages", "later")
        fixture.player.seek(0.0)
        fixture.player.settle()
        val due = SystemClock.uptimeMillis() + 600_000
        shadowOf(renderLooper()).idle()
        SystemClock.sleep(due - 1000 - SystemClock.uptimeMillis())
        shadowOf(renderLooper()).idle()
        instrumentation.waitForIdleSync()
        assertEquals(emptyList<String>(), fixture.events.markers)
        SystemClock.sleep(1100)
        waitFor("the event", step = 0) { fixture.events.markers == listOf("ten-minutes") }
    }
}
