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
    @get:Rule val reader = Reader()

    private fun resize(width: Int, height: Int) {
        onMain { reader.view.layoutParams = FrameLayout.LayoutParams(width, height) }
        waitFor("the layout") { !reader.view.isLayoutRequested }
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
        reader.launch()
        val view = onMain {
            val root = reader.activity.root
            val view = LayoutInflater.from(root.context).inflate(dev.macf.test.R.layout.every_attribute, root, false)
            (view as MacfView).also(root::addView)
        }
        val player = reader.adopt(view.player)
        assertEquals(Fit.HEIGHT, player.fit)
        assertEquals(listOf(true, true, true, false), player.run { listOf(isMuted, isPaused, repeats, zoomGestures) })
        assertEquals(1 to 0, onMain { view.all<SurfaceView>().size to view.all<TextureView>().size })
        waitFor("the shape of the stage") { view.height == 20 }
        assertShowsHalves(player)
    }

    private fun wrap(view: MacfView) = view.setLayoutParams(FrameLayout.LayoutParams(60, LayoutParams.WRAP_CONTENT))

    @Test
    fun wrapContentFollowsEachMovieAndKeepsItsShapeBetweenComics() {
        reader.show("pages", prepare = ::wrap)
        assertEquals(30, reader.view.height)
        reader.goTo("green")
        waitFor("the tall movie's shape") { reader.view.height == 120 }
        onMain {
            reader.view.load(comic("stored"))
            reader.view.measure(MeasureSpec.makeMeasureSpec(60, MeasureSpec.EXACTLY), MeasureSpec.UNSPECIFIED)
            assertEquals(120, reader.view.measuredHeight)
        }
        waitFor("the next comic's shape") { reader.view.height == 60 }
    }

    @Test
    fun wrapContentFollowsAPlayerThatIsOpenAlready() {
        reader.launch(::wrap)
        val square = reader.newPlayer(comic("stored")).apply { settle() }
        waitFor("the empty view's layout") { reader.view.width == 60 && !reader.view.isLayoutRequested }
        onMain { reader.view.player = square }
        waitFor("the player's shape") { reader.view.height == 60 }
    }

    @Test
    fun aRecycledRowGetsABlankSurfaceAndNoOldNews() {
        reader.show("actions", "door")
        val old = onMain { reader.view.all<TextureView>().single() }
        reader.awaitFirstFrame {
            onMain {
                reader.view.load(comic("stored"))
                assertNotSame(old, reader.view.all<TextureView>().single())
                assertNull(reader.player.info)
                assertTrue(reader.player.armedTracks.isEmpty())
            }
        }
        assertColour(Color.GREEN, reader.player.picture().getPixel(20, 10))
    }

    @Test
    fun aPlayerMovesFromViewToView() {
        reader.show("pages", "green")
        val second = onMain { MacfView(reader.activity) }
        reader.awaitFirstFrame {
            onMain {
                second.player = reader.player
                reader.activity.root.addView(second, 20, 20)
            }
        }
        // The first view no longer has a say.
        onMain { reader.activity.root.removeView(reader.view) }
        second.player.settle()
        assertEquals("green" to true, second.player.status?.run { movie to isPlaying })
    }

    @Test
    fun survivesAResizeOnEveryFrameAndSizeZero() {
        reader.show("pages", "slide")
        for (size in (1..40) + listOf(0, 7, 0)) {
            resize(size, 41 - size)
            reader.player.settle()
        }
        waitFor("a view of no size to count as hidden") { reader.player.status?.isPlaying == false }
        resize(40, 20)
        waitFor("play to go on") { reader.player.status?.isPlaying == true }
        reader.goTo("halves")
        assertShowsHalves(reader.player)
    }

    @Test
    fun survives200RoundsOfAttachAndDetach() {
        reader.show("pages") { it.layoutParams = FrameLayout.LayoutParams(16, 8) }
        assertLeaksNothing(rounds = 200) {
            reader.awaitFirstFrame {
                onMain {
                    reader.activity.root.removeView(reader.view)
                    reader.activity.root.addView(reader.view)
                }
            }
        }
        assertEquals(1, libraryThreads().count { it.name == "macf-render" })
        assertEquals(1, reader.heard.opened.size)
        assertShowsHalves(reader.player)
    }

    @Test
    fun closedPlayersLeaveNothingBehind() = assertLeaksNothing(rounds = 15) {
        listOf("stored", "pages").forEach { name -> reader.newPlayer(comic(name)).use { it.settle() } }
    }
}
