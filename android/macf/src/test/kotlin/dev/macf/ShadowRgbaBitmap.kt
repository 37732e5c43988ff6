package dev.macf

import android.graphics.Bitmap
import android.graphics.Color
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements
import org.robolectric.annotation.RealObject
import org.robolectric.shadows.ShadowLegacyBitmap
import java.nio.Buffer
import java.nio.ByteBuffer
import kotlin.math.roundToInt

/**
 * Reads a buffer as Android's `ARGB_8888` does: red, green, blue and alpha, premultiplied. Robolectric's own bitmap
 * reads straight alpha, red, green and blue. `robolectric.properties` installs this for every test.
 */
@Implements(Bitmap::class)
class ShadowRgbaBitmap : ShadowLegacyBitmap() {
    @RealObject private lateinit var bitmap: Bitmap

    @Implementation
    override fun copyPixelsFromBuffer(source: Buffer) {
        val bytes = source as ByteBuffer
        val colours = IntArray(bitmap.width * bitmap.height) {
            val (red, green, blue, alpha) = List(4) { bytes.get().toUByte().toInt() }
            fun straight(channel: Int) = if (alpha == 0) 0 else minOf(255, (channel * 255f / alpha).roundToInt())
            Color.argb(alpha, straight(red), straight(green), straight(blue))
        }
        bitmap.setPixels(colours, 0, bitmap.width, 0, 0, bitmap.width, bitmap.height)
    }
}
