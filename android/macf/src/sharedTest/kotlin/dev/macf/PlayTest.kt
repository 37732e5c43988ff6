package dev.macf

import android.graphics.Color
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.Fit
import dev.macf.core.Gesture
import dev.macf.core.Movie
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith

@RunWith(AndroidJUnit4::class)
class PlayTest {
    @get:Rule val reader = Reader()

    /** The way and the points are those of samples/lantern-scripts/touch.json. */
    @Test
    fun playsTheSampleToItsEnd() {
        reader.show("lantern") { it.player.speed = 8.0 }
        val player = reader.player
        fun answer(prompt: String, gesture: Gesture, x: Float, y: Float) {
            waitFor(prompt) {
                prompt in reader.heard.markers && player.status?.run { isPlaying || isBuffering } == false
            }
            player.perform(gesture, x, y)
        }
        answer("wait-for-page", Gesture.SWIPE_LEFT, 480f, 470f)
        answer("wait-for-choice", Gesture.TAP, 790f, 262f)
        answer("wait-for-shake", Gesture.TAP, 560f, 472f)
        answer("wait-for-swipe", Gesture.SWIPE_UP, 480f, 400f)
        answer("wait-for-twist", Gesture.SWIPE_RIGHT, 480f, 270f)
        waitFor("the end") { reader.heard.ends == 1 }

        assertEquals("Lantern", reader.heard.opened.single().name)
        assertEquals(Movie("dusk", 4.4), player.info?.movies?.first())
        assertEquals(listOf("dusk", "gust", "fork", "fireflies", "beacon", "home"), reader.heard.movies)
        assertEquals(emptyList<String>(), reader.heard.failedAssets)
        assertEquals(true, player.status?.hasEnded)
        // Its stage is 16 by 9, so a square has clear bars, and the art between them has many colours.
        val picture = player.picture(96, 96)
        assertColour(Color.TRANSPARENT, picture.getPixel(48, 10))
        assertTrue((22..73).map { picture.getPixel(48, it) }.toSet().size > 10)
    }

    @Test
    fun fitsAndAlignsTheStage() {
        val player = reader.newPlayer(comic("pages"))
        fun column() = player.picture(40, 40).let { picture -> listOf(5, 20, 35).map { picture.getPixel(5, it) } }
        assertEquals(listOf(Color.TRANSPARENT, Color.RED, Color.TRANSPARENT), column())
        player.alignmentY = 0f
        assertEquals(listOf(Color.RED, Color.TRANSPARENT, Color.TRANSPARENT), column())
        player.fit = Fit.COVER
        player.alignmentX = 1f
        assertEquals(listOf(Color.BLUE, Color.BLUE, Color.BLUE), column())
    }

    @Test
    fun aSnapshotKeepsColourAndAlpha() {
        val player = reader.newPlayer(comic("pages")).apply { goToMovie("glass") }
        val pixel = player.picture().getPixel(10, 10)
        // #ff8000 at half alpha. Premultiplying rounds it.
        val channels = listOf(Color.alpha(pixel), Color.red(pixel), Color.green(pixel), Color.blue(pixel))
        listOf(127.5, 255.0, 128.0, 0.0).zip(channels) { expected, actual -> assertEquals(expected, 1.0 * actual, 2.0) }
    }

    @Test
    fun callsBeforeTheComicOpensCountInOrder() {
        val player = reader.newPlayer(comic("pages"))
        player.goToMovie("green")
        player.nextMovie()
        player.nextMovie()
        player.seek(1800.0)
        // Half way, the square has gone 10 of its 20 pixels.
        val picture = player.picture()
        assertEquals(listOf(Color.BLUE, Color.RED, Color.BLUE), listOf(5, 20, 35).map { picture.getPixel(it, 10) })
        assertEquals("slide" to 1800.0, player.status?.run { movie to time })
        player.previousMovie()
        player.settle()
        assertEquals("glass", player.status?.movie)
    }

    @Test
    fun aPositionOpensAnotherPlayerAtTheSamePlace() {
        val first = reader.newPlayer(comic("pages"))
        first.goToMovie("slide")
        first.seek(12.5)
        first.settle()
        val second = reader.newPlayer().apply { load(comic("pages"), first.position) }
        second.settle()
        assertEquals("slide" to 12.5, second.status?.run { movie to time })
    }

    @Test
    fun aRestoredPositionCountsBeforeTheComicOpens() {
        val position = """{"version":1,"movie":"green","time":2.0,"free":2.0,"stopped":false,"ended":false}"""
        val player = reader.newPlayer()
        // This download never begins.
        player.options.httpClient = MacfHttpClient { _, _ -> error("no network") }
        player.load(MacfSource.url("http://127.0.0.1/comic.macf"))
        player.restore(position)
        assertEquals(position, player.position)
        reader.heard.takeError()
        player.removeListener(reader.heard)
    }

    @Test
    fun repeatsOnlyIfAsked() {
        reader.show("stored") { it.player.repeats = true }
        reader.player.seek(3599.95)
        waitFor("a second round") { reader.heard.movies.size == 2 }
        assertEquals(0, reader.heard.ends)
        reader.player.repeats = false
        reader.player.seek(3599.95)
        waitFor("the end") { reader.heard.ends == 1 }
    }
}
