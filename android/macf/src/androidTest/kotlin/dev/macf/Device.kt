package dev.macf

import android.graphics.Bitmap
import android.graphics.Color
import android.os.ParcelFileDescriptor
import android.view.View
import kotlin.math.abs

/** Runs a command as `adb shell` would, to its end. */
fun shell(command: String): String {
    val output = instrumentation.uiAutomation.executeShellCommand(command)
    return ParcelFileDescriptor.AutoCloseInputStream(output).use { String(it.readBytes()) }
}

/** Like [waitFor], for what must not be asked on the main thread. */
fun poll(what: String, condition: () -> Boolean) {
    val deadline = System.nanoTime() + 60_000_000_000
    while (!condition()) {
        if (System.nanoTime() > deadline) throw AssertionError("waited in vain for $what")
        Thread.sleep(100)
    }
}

/** Waits until the screen itself has a colour at a point of the view, given in fractions of its size. */
fun View.awaitColour(colour: Int, x: Float, y: Float) = poll("%08x at $x, $y".format(colour)) {
    val (column, row) = onMain {
        val (left, top) = IntArray(2).also(::getLocationOnScreen)
        left + (x * width).toInt() to top + (y * height).toInt()
    }
    val screen = instrumentation.uiAutomation.takeScreenshot()?.copy(Bitmap.Config.ARGB_8888, false)
    screen != null && column < screen.width && row < screen.height && isNear(colour, screen.getPixel(column, row))
}

/** The first movie of `pages`. */
fun View.awaitHalves() {
    awaitColour(Color.RED, 0.25f, 0.5f)
    awaitColour(Color.BLUE, 0.75f, 0.5f)
}

/** The compositor may round. */
private fun isNear(one: Int, other: Int) = listOf(0, 8, 16).all {
    abs((one shr it and 255) - (other shr it and 255)) <=
        4
}
