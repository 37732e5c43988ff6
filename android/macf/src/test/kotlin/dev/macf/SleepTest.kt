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
    @get:Rule val reader = Reader()

    /** Counts what the render thread is woken for, beside our own calls, while ten seconds pass. */
    private fun wakings(): Int {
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
        reader.player.settle()
        // Decoding ahead takes a few frames more.
        waitFor("the render thread to fall asleep") { wakings() == 0 }
        assertEquals(0, wakings())
    }

    @Test
    fun aStillPictureCostsNoFrames() {
        reader.show("pages")
        assertSleeps()
        assertEquals(true, reader.player.status?.isPlaying)
    }

    @Test
    fun aMovingPictureCostsFramesOnlyWhileItPlaysInSight() {
        reader.show("pages", "slide")
        fun check(stop: () -> Unit, resume: () -> Unit) {
            reader.player.settle()
            assertTrue(wakings() >= 5)
            stop()
            waitFor("play to stop") { reader.player.status?.isPlaying == false }
            assertSleeps()
            assertEquals("slide", reader.player.status?.movie)
            resume()
            waitFor("play to go on") { reader.player.status?.isPlaying == true }
        }
        check(reader.player::pause, reader.player::play)
        check({ reader.view.visibility = View.GONE }, { reader.view.visibility = View.VISIBLE })
        check({ reader.scenario.moveToState(Lifecycle.State.CREATED) }) {
            reader.scenario.moveToState(Lifecycle.State.RESUMED)
        }
    }

    @Test
    fun itWakesInTimeForTheNextEvent() {
        reader.show("pages", "later")
        reader.player.seek(0.0)
        reader.player.settle()
        val due = SystemClock.uptimeMillis() + 600_000
        shadowOf(renderLooper()).idle()
        SystemClock.sleep(due - 1000 - SystemClock.uptimeMillis())
        shadowOf(renderLooper()).idle()
        instrumentation.waitForIdleSync()
        assertEquals(emptyList<String>(), reader.heard.markers)
        SystemClock.sleep(1100)
        waitFor("the event", step = 0) { reader.heard.markers == listOf("ten-minutes") }
    }
}
