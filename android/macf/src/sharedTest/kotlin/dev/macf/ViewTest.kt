package dev.macf

import android.graphics.Color
import android.view.LayoutInflater
import android.view.SurfaceView
import android.view.TextureView
import android.view.View.MeasureSpec
import android.view.ViewGroup.LayoutParams
import android.widget.FrameLayout
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.Fit
import org.junit.Assert.assertEquals
import org.junit.Assert.assertNotSame
import org.junit.Assert.assertNull
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import java.io.File

@RunWith(AndroidJUnit4::class)
class ViewTest {
    @get:Rule val fixture = PlayerFixture()

    private fun resize(width: Int, height: Int) {
        onMain { fixture.view.layoutParams = FrameLayout.LayoutParams(width, height) }
        waitFor("the layout") { !fixture.view.isLayoutRequested }
    }

    private fun count(folder: String) = checkNotNull(File("/proc/self/$folder").list()).size

    /** The runtime starts a few threads and opens a few files of its own, but a leak would show in each round. */
    private fun assertLeaksNothing(rounds: Int, round: () -> Unit) {
        round()
        val (threads, files) = count("task") to count("fd")
        repeat(rounds) { round() }
        waitFor("threads and files to be let go") { count("task") < threads + 15 && count("fd") < files + 15 }
    }

    @Test
    fun inflatesFromXml() {
        fixture.launch()
        val view = onMain {
            val root = fixture.activity.root
            val view = LayoutInflater.from(root.context).inflate(dev.macf.test.R.layout.every_attribute, root, false)
            (view as MacfView).also(root::addView)
        }
        val player = fixture.adopt(view.player)
        assertEquals(Fit.HEIGHT, player.fit)
        assertEquals(listOf(true, true, true, false), player.run { listOf(isMuted, isPaused, repeats, zoomGestures) })
        assertEquals(1 to 0, onMain { view.all<SurfaceView>().size to view.all<TextureView>().size })
        waitFor("the shape of the stage") { view.height == 20 }
        assertShowsHalves(player)
    }

    private fun wrap(view: MacfView) = view.setLayoutParams(FrameLayout.LayoutParams(60, LayoutParams.WRAP_CONTENT))

    @Test
    fun wrapContentFollowsEachMovieAndKeepsItsShapeBetweenComics() {
        fixture.show("pages", prepare = ::wrap)
        assertEquals(30, fixture.view.height)
        fixture.goTo("green")
        waitFor("the tall movie's shape") { fixture.view.height == 120 }
        onMain {
            fixture.view.load(comic("stored"))
            fixture.view.measure(MeasureSpec.makeMeasureSpec(60, MeasureSpec.EXACTLY), MeasureSpec.UNSPECIFIED)
            assertEquals(120, fixture.view.measuredHeight)
        }
        waitFor("the next comic's shape") { fixture.view.height == 60 }
    }

    @Test
    fun wrapContentFollowsAPlayerThatIsOpenAlready() {
        fixture.launch(::wrap)
        val square = fixture.newPlayer(comic("stored")).apply { settle() }
        waitFor("the empty view's layout") { fixture.view.width == 60 && !fixture.view.isLayoutRequested }
        onMain { fixture.view.player = square }
        waitFor("the player's shape") { fixture.view.height == 60 }
    }

    @Test
    fun aRecycledRowGetsABlankSurfaceAndNoOldEvents() {
        fixture.show("actions", "door")
        val old = onMain { fixture.view.all<TextureView>().single() }
        fixture.awaitFirstFrame {
            onMain {
                fixture.view.load(comic("stored"))
                assertNotSame(old, fixture.view.all<TextureView>().single())
                assertNull(fixture.player.info)
                assertTrue(fixture.player.armedTracks.isEmpty())
            }
        }
        assertColour(Color.GREEN, fixture.player.picture().getPixel(20, 10))
    }

    @Test
    fun aPlayerMovesFromViewToView() {
        fixture.show("pages", "green")
        val second = onMain { MacfView(fixture.activity) }
        fixture.awaitFirstFrame {
            onMain {
                second.player = fixture.player
                fixture.activity.root.addView(second, 20, 20)
            }
        }
        // The first view no longer has a say.
        onMain { fixture.activity.root.removeView(fixture.view) }
        second.player.settle()
        assertEquals("green" to true, second.player.status?.run { movie to isPlaying })
    }

    @Test
    fun survivesAResizeOnEveryFrameAndSizeZero() {
        fixture.show("pages", "slide")
        for (size in (1..40) + listOf(0, 7, 0)) {
            resize(size, 41 - size)
            fixture.player.settle()
        }
        waitFor("a view of no size to count as hidden") { fixture.player.status?.isPlaying == false }
        resize(40, 20)
        waitFor("play to go on") { fixture.player.status?.isPlaying == true }
        fixture.goTo("halves")
        assertShowsHalves(fixture.player)
    }

    @Test
    fun survives200RoundsOfAttachAndDetach() {
        fixture.show("pages") { it.layoutParams = FrameLayout.LayoutParams(16, 8) }
        assertLeaksNothing(rounds = 200) {
            fixture.awaitFirstFrame {
                onMain {
                    fixture.activity.root.removeView(fixture.view)
                    fixture.activity.root.addView(fixture.view)
                }
            }
        }
        assertEquals(1, libraryThreads().count { it.name == "macf-render" })
        assertEquals(1, fixture.events.opened.size)
        assertShowsHalves(fixture.player)
    }

    @Test
    fun closedPlayersLeaveNothingBehind() = assertLeaksNothing(rounds = 15) {
        listOf("stored", "pages").forEach { name -> fixture.newPlayer(comic(name)).use { it.settle() } }
    }
}
