package dev.macf

import android.graphics.Color
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.Fit
import dev.macf.core.Gesture
import dev.macf.core.Movie
import dev.macf.core.Sensor
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import java.util.concurrent.CountDownLatch

@RunWith(AndroidJUnit4::class)
class PlayTest {
    @get:Rule val fixture = PlayerFixture()

    private fun positionIn(movie: String) =
        """{"version":1,"movie":"$movie","time":2.0,"free":2.0,"stopped":false,"ended":false}"""

    /** Loads a comic whose bytes arrive only after the returned function has been called. */
    private fun loadHeldBack(player: MacfPlayer, name: String): () -> Unit {
        val gate = CountDownLatch(1)
        player.options.httpClient = MacfHttpClient { _, _ ->
            gate.await()
            MacfHttpResponse(200, emptyMap(), bytesOf(name).inputStream())
        }
        onMain { player.load(MacfSource.url("http://127.0.0.1/$name.macf")) }
        return gate::countDown
    }

    /** The gestures and the points are those of samples/lantern-scripts/touch.json. */
    @Test
    fun playsTheSampleToItsEnd() {
        fixture.show("lantern") { it.player.speed = 8.0 }
        val player = fixture.player
        fun answer(prompt: String, gesture: Gesture, x: Float, y: Float) {
            waitFor(prompt) {
                prompt in fixture.events.markers && player.status?.run { isPlaying || isBuffering } == false
            }
            player.perform(gesture, x, y)
        }
        answer("wait-for-page", Gesture.SWIPE_LEFT, 480f, 470f)
        answer("wait-for-choice", Gesture.TAP, 790f, 262f)
        answer("wait-for-shake", Gesture.TAP, 560f, 472f)
        answer("wait-for-swipe", Gesture.SWIPE_UP, 480f, 400f)
        answer("wait-for-twist", Gesture.SWIPE_RIGHT, 480f, 270f)
        waitFor("the end") { fixture.events.ends == 1 }

        assertEquals("Lantern", fixture.events.opened.single().name)
        assertEquals(Movie("dusk", 4.4), player.info?.movies?.first())
        assertEquals(listOf("dusk", "gust", "fork", "fireflies", "beacon", "home"), fixture.events.movies)
        assertEquals(emptyList<String>(), fixture.events.failedAssets)
        assertEquals(true, player.status?.hasEnded)
        // Its stage is 16 by 9, so a square has transparent bars, and the art between them has many colours.
        val picture = player.picture(96, 96)
        assertColour(Color.TRANSPARENT, picture.getPixel(48, 10))
        assertTrue((22..73).map { picture.getPixel(48, it) }.toSet().size > 10)
    }

    @Test
    fun fitsAndAlignsTheStage() {
        val player = fixture.newPlayer(comic("pages"))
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
        val player = fixture.newPlayer(comic("pages")).apply { goToMovie("glass") }
        val pixel = player.picture().getPixel(10, 10)
        // #ff8000 at half alpha. Premultiplying rounds it.
        val channels = listOf(Color.alpha(pixel), Color.red(pixel), Color.green(pixel), Color.blue(pixel))
        listOf(127.5, 255.0, 128.0, 0.0).zip(channels) { expected, actual -> assertEquals(expected, 1.0 * actual, 2.0) }
    }

    @Test
    fun jumpsAndRestoresBeforeTheComicOpensCountInOrder() {
        val player = fixture.newPlayer()
        val open = loadHeldBack(player, "pages")
        player.goToMovie("later")
        player.restore(positionIn("green"))
        player.nextMovie()
        player.nextMovie()
        player.seek(1800.0)
        open()
        // Half way, the square has gone 10 of its 20 pixels.
        val picture = player.picture()
        assertEquals(listOf(Color.BLUE, Color.RED, Color.BLUE), listOf(5, 20, 35).map { picture.getPixel(it, 10) })
        assertEquals("slide" to 1800.0, player.status?.run { movie to time })
        player.previousMovie()
        player.settle()
        assertEquals("glass", player.status?.movie)
    }

    @Test
    fun everyOtherCallBeforeTheComicOpensCountsInOrder() {
        fixture.launch()
        val player = fixture.player
        val open = loadHeldBack(player, "actions")
        val colours = mutableListOf<Int?>()
        fun snapshot() = player.snapshot(10, 10) { bitmap, _ -> colours += bitmap?.getPixel(8, 3) }
        player.goToMovie("gestures")
        player.perform(Gesture.TAP, 5f, 5f)
        snapshot()
        player.goToMovie("fork")
        // This leads to the movie `door`, whose red door is 20 dp square at 70, 20.
        player.setReading(Sensor.TEMPERATURE, 2.0)
        snapshot()
        player.zoom(2f, dp(100).toFloat(), 0f)
        player.panBy(dp(5).toFloat(), -dp(10).toFloat())
        open()
        waitFor("the snapshots and the door") {
            colours.size == 2 &&
                player.status?.run { movie to isBuffering } == "door" to false
        }
        assertEquals(listOf("did:tap"), fixture.takeLinks())
        assertEquals(listOf(Color.BLUE, Color.RED), colours)
        val (x, y, width) = player.armedTracks.single().bounds
        listOf(45, 30, 40).zip(listOf(x, y, width)) { expected, actual -> assertEquals(1f * dp(expected), actual, 2f) }
    }

    @Test
    fun aGestureCountsAlthoughAPauseFollowsAtOnce() {
        fixture.show("actions", "gestures")
        fixture.player.perform(Gesture.TAP, 5f, 5f)
        fixture.player.pause()
        fixture.player.perform(Gesture.SWIPE_UP, 5f, 5f)
        assertEquals(listOf("did:tap"), fixture.takeLinks())
    }

    @Test
    fun aPositionOpensAnotherPlayerAtTheSamePlace() {
        val first = fixture.newPlayer(comic("pages"))
        first.goToMovie("slide")
        first.seek(12.5)
        first.settle()
        val second = fixture.newPlayer().apply { load(comic("pages"), first.position) }
        second.settle()
        assertEquals("slide" to 12.5, second.status?.run { movie to time })
    }

    @Test
    fun aRestoredPositionCountsBeforeTheComicOpens() {
        val position = positionIn("green")
        val player = fixture.newPlayer()
        // This download never begins.
        player.options.httpClient = MacfHttpClient { _, _ -> error("no network") }
        player.load(MacfSource.url("http://127.0.0.1/comic.macf"))
        player.restore(position)
        assertEquals(position, player.position)
        fixture.events.takeError()
        assertEquals(position, player.position)
        player.removeListener(fixture.events)
    }

    @Test
    fun repeatsOnlyIfAsked() {
        fixture.show("stored") { it.player.repeats = true }
        fixture.player.seek(3599.95)
        waitFor("a second round") { fixture.events.movies.size == 2 }
        assertEquals(0, fixture.events.ends)
        fixture.player.repeats = false
        fixture.player.seek(3599.95)
        waitFor("the end") { fixture.events.ends == 1 }
    }
}
