package dev.macf

import android.app.Application
import android.app.Instrumentation
import android.os.Build
import android.os.Looper
import android.os.SystemClock
import androidx.test.core.app.ApplicationProvider
import androidx.test.platform.app.InstrumentationRegistry
import java.util.concurrent.TimeUnit

val isRobolectric: Boolean get() = Build.FINGERPRINT == "robolectric"
val instrumentation: Instrumentation get() = InstrumentationRegistry.getInstrumentation()
val app: Application get() = ApplicationProvider.getApplicationContext()

fun <T> onMain(work: () -> T): T {
    if (Looper.myLooper() == Looper.getMainLooper()) return work()
    var result: Result<T>? = null
    instrumentation.runOnMainSync { result = runCatching(work) }
    return checkNotNull(result).getOrThrow()
}

/**
 * Asks on the main thread until [condition] holds. The deadline only ends a test that has already failed.
 *
 * Robolectric's clock moves by one refresh for each frame, and by [step] milliseconds each time we ask.
 */
fun waitFor(what: String, step: Long = 4, condition: () -> Boolean) {
    val deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60)
    while (true) {
        if (isRobolectric) instrumentation.waitForIdleSync()
        if (onMain(condition)) return
        if (System.nanoTime() > deadline) throw AssertionError("waited in vain for $what")
        if (isRobolectric) SystemClock.sleep(step)
        Thread.sleep(if (isRobolectric) 1 else 10)
    }
}

/** The library's threads that are alive. */
fun libraryThreads(): List<Thread> {
    val threads = arrayOfNulls<Thread>(Thread.activeCount() + 64).also { Thread.enumerate(it) }
    return threads.filterNotNull().filter { it.name.startsWith("macf-") }
}
