package dev.macf.sample

import android.os.Looper
import org.junit.Assert.assertTrue
import org.junit.rules.ExternalResource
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

/** Robolectric resets Android after a test, and a player that is still closing then never ends its threads. */
class AwaitPlayersClosed : ExternalResource() {
    override fun after() = until { Thread.getAllStackTraces().keys.none { it.name.startsWith("macf-") } }
}
