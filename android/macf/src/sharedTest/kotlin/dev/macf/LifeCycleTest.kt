package dev.macf

import android.content.ComponentCallbacks2
import android.graphics.Color
import android.os.Parcelable
import android.os.SystemClock
import android.util.SparseArray
import androidx.lifecycle.Lifecycle
import androidx.test.ext.junit.runners.AndroidJUnit4
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertNotSame
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import java.io.File

@RunWith(AndroidJUnit4::class)
class LifeCycleTest {
    @get:Rule val reader = Reader()

    private fun place() = reader.player.apply { settle() }.status?.run { movie to time }

    private fun pauseAt(movie: String, seconds: Double) {
        reader.player.pause()
        reader.goTo(movie)
        reader.player.seek(seconds)
        reader.player.settle()
    }

    @Test
    fun timeStandsStillInTheBackground() {
        reader.show("pages", "slide")
        for (state in listOf(Lifecycle.State.STARTED, Lifecycle.State.CREATED)) {
            reader.scenario.moveToState(state)
            val before = place()
            SystemClock.sleep(50)
            assertEquals(before, place())
            assertEquals(false, reader.player.status?.isPlaying)
            reader.scenario.moveToState(Lifecycle.State.RESUMED)
            waitFor("time to pass") { reader.player.status?.run { movie to time } != before }
        }
        assertFalse(reader.player.isPaused)
    }

    @Test
    fun aRecreatedViewOpensWhereTheLastOneWas() {
        reader.show("pages")
        pauseAt("slide", 1800.0)
        val old = reader.player
        reader.awaitFirstFrame { reader.scenario.recreate() }
        assertNotSame(old, reader.player)
        assertEquals("slide" to 1800.0, place())
        assertTrue(reader.player.isPaused)
    }

    @Test
    fun theSavedPlaceWaitsForItsComicAndNoOther() {
        reader.launch()
        onMain { reader.view.load(comic("pages")) }
        pauseAt("slide", 1800.0)
        repeat(2) { reader.scenario.recreate() }
        onMain { reader.view.load(comic("actions")) }
        assertEquals("plain", place()?.first)
        onMain { reader.view.load(comic("pages")) }
        assertTrue(reader.player.isPaused)
        assertEquals("slide" to 1800.0, place())
    }

    @Test
    fun aViewsOwnPlayerTakesTheSavedPlaceEvenOnceOpen() {
        reader.show("pages")
        pauseAt("slide", 1800.0)
        val state = SparseArray<Parcelable>()
        onMain { reader.view.saveHierarchyState(state) }
        reader.goTo("green")
        onMain { reader.view.restoreHierarchyState(state) }
        assertEquals("slide" to 1800.0, place())
    }

    @Test
    fun anAppsPlayerOutlivesTheActivity() {
        val kept = reader.newPlayer(comic("pages"))
        reader.awaitFirstFrame { reader.launch { it.player = kept } }
        pauseAt("slide", 1800.0)
        reader.awaitFirstFrame { reader.scenario.recreate() }
        assertEquals("slide" to 1800.0, place())
        assertEquals(1, reader.heard.opened.size)
    }

    @Test
    fun aViewsOwnPlayerRestsOutOfTheWindowAndWakesWhereItWas() {
        reader.show("pages")
        pauseAt("slide", 1800.0)
        onMain { reader.activity.root.removeView(reader.view) }
        waitFor("its threads to end", step = 500) { libraryThreads().isEmpty() }
        reader.awaitFirstFrame { onMain { reader.activity.root.addView(reader.view) } }
        assertEquals("slide" to 1800.0, place())
    }

    @Test
    fun trimmingMemoryKeepsThePictureOnScreen() {
        reader.show("pages")
        onMain { app.onTrimMemory(ComponentCallbacks2.TRIM_MEMORY_BACKGROUND) }
        assertShowsHalves(reader.player)
    }

    /** A picture that has been freed must be read again, which shows once the file is spoilt. */
    @Test
    fun trimmingMemoryFreesWhatIsNotOnScreen() {
        val file = File(reader.folder, "pages.macf").apply { writeBytes(bytesOf("pages")) }
        val player = reader.newPlayer(MacfSource.file(file))
        assertShowsHalves(player)
        // That is the Base64 of "<svg".
        file.writeText(file.readText().replace("PHN2Z", "AAAAA"))
        assertShowsHalves(player)
        onMain { app.onTrimMemory(ComponentCallbacks2.TRIM_MEMORY_BACKGROUND) }
        assertColour(Color.BLUE, player.picture().getPixel(10, 10))
    }
}
