package dev.macf

import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.ErrorKind
import dev.macf.core.Fit
import dev.macf.core.Gesture
import dev.macf.core.Sensor
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import java.util.concurrent.atomic.AtomicInteger
import kotlin.concurrent.thread
import kotlin.random.Random

@RunWith(AndroidJUnit4::class)
class ThreadTest {
    @get:Rule val fixture = PlayerFixture()
    private val asked = AtomicInteger()
    private val answered = AtomicInteger()
    private val calls = listOf<MacfPlayer.() -> Unit>(
        { load(comic("pages")) },
        { play() },
        { pause() },
        { seek(5.0) },
        { nextMovie() },
        { previousMovie() },
        { goToMovie("green") },
        { position?.let(::restore) },
        { zoom(2f, 1f, 1f) },
        { panBy(1f, 1f) },
        { perform(Gesture.TAP, 1f, 1f) },
        { setReading(Sensor.LIGHT, 3.0) },
        { fit = Fit.CONTAIN },
        { audioPolicy = AudioPolicy.DUCK },
        { retry() },
        { refreshSensors() },
        { snapshot(4, 4) { _, _ -> answered.incrementAndGet() }.also { asked.incrementAndGet() } },
    )

    private fun callFromManyThreads(player: MacfPlayer, halfWay: () -> Unit = {}) {
        val threads = List(6) { seed ->
            thread {
                val random = Random(seed)
                repeat(150) { round ->
                    calls.random(random)(player)
                    if (round == 75) halfWay()
                    // Lets the render thread and the main thread come between the calls.
                    if (round % 3 == 0) Thread.sleep(1)
                }
            }
        }
        waitFor("the calls to return") { threads.none(Thread::isAlive) }
        waitFor("an answer to each snapshot") { answered.get() >= asked.get() }
        assertEquals(asked.get(), answered.get())
    }

    @Test
    fun manyThreadsCallOnePlayer() {
        fixture.show("pages")
        callFromManyThreads(fixture.player)
        fixture.awaitFirstFrame { fixture.player.load(comic("pages")) }
        assertShowsHalves(fixture.player)
    }

    @Test
    fun manyThreadsCloseItWhileOthersCall() {
        fixture.show("pages")
        callFromManyThreads(fixture.player, halfWay = fixture.player::close)
        waitFor("its threads to end") { libraryThreads().isEmpty() }
    }

    @Test
    fun callsAfterCloseDoNothing() {
        fixture.show("pages", "green")
        val player = fixture.player
        player.close()
        waitFor("its threads to end") { libraryThreads().isEmpty() }
        calls.forEach { it(player) }
        player.close()
        val refusal = player.trySnapshot(1, 1).exceptionOrNull() as MacfException
        assertEquals(ErrorKind.ARGUMENT to "the player is closed", refusal.kind to refusal.message)
        assertEquals(emptyList<Thread>(), libraryThreads())
        assertTrue("\"green\"" in player.position.orEmpty())
    }

    @Test
    fun aListenerMayLoadAnotherComic() {
        val player = fixture.newPlayer()
        player.addListener(
            object : MacfListener {
                override fun onMovie(id: String) {
                    if (id == "only") player.load(comic("pages"))
                }
            },
        )
        player.load(comic("stored"))
        waitFor("the second comic") { player.info?.name == "Pages" }
        assertShowsHalves(player)
        assertEquals(40f, player.stage?.width)
    }
}
