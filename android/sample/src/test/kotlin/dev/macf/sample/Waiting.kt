package dev.macf.sample

import android.os.Looper
import org.junit.Assert.assertTrue
import org.robolectric.Shadows.shadowOf
import java.time.Duration

/** Lets the main thread and its clock run until something holds. */
fun until(condition: () -> Boolean) {
    val deadline = System.currentTimeMillis() + 60_000
    while (!condition()) {
        assertTrue("it never happened", System.currentTimeMillis() < deadline)
        shadowOf(Looper.getMainLooper()).idleFor(Duration.ofMillis(16))
        Thread.sleep(2)
    }
}
