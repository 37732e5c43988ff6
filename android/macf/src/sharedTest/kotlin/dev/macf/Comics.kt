package dev.macf

import android.graphics.Bitmap
import android.graphics.Color
import org.junit.Assert.assertEquals

fun comic(name: String): MacfSource = MacfSource.asset("$name.macf")

fun bytesOf(name: String): ByteArray = app.assets.open("$name.macf").use { it.readBytes() }

fun MacfPlayer.trySnapshot(width: Int, height: Int): Result<Bitmap> {
    var result: Result<Bitmap>? = null
    snapshot(width, height) { bitmap, error -> result = runCatching { bitmap ?: throw checkNotNull(error) } }
    // Only a comic that is still opening needs time to pass.
    waitFor("a snapshot", step = if (info == null) 4 else 0) { result != null }
    return checkNotNull(result)
}

fun MacfPlayer.picture(width: Int = 40, height: Int = 20): Bitmap = trySnapshot(width, height).getOrThrow()

/** Returns once all that the player was told has been done and reported, since a snapshot takes its turn. */
fun MacfPlayer.settle() {
    picture(1, 1)
}

fun assertColour(expected: Int, actual: Int) = assertEquals("%08x".format(expected), "%08x".format(actual))

/** The first movie of `pages` is a red square on the left of a blue stage. */
fun assertShowsHalves(player: MacfPlayer) {
    val picture = player.picture()
    assertColour(Color.RED, picture.getPixel(10, 10))
    assertColour(Color.BLUE, picture.getPixel(30, 10))
}

/** [source] holds `pages`. Only what is copied tells of its progress. */
fun PlayerFixture.assertReadsAsAStream(source: MacfSource) {
    assertShowsHalves(newPlayer(source))
    waitFor("the whole copy") { events.progress.lastOrNull()?.first == bytesOf("pages").size.toLong() }
}
