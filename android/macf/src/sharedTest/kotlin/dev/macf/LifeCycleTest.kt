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
    @get:Rule val fixture = PlayerFixture()

    private fun place() = fixture.player.apply { settle() }.status?.run { movie to time }

    private fun pauseAt(movie: String, seconds: Double) {
        fixture.player.pause()
        fixture.goTo(movie)
        fixture.player.seek(seconds)
        fixture.player.settle()
    }

    @Test
    fun timeStandsStillInTheBackground() {
        fixture.show("pages", "slide")
        for (state in listOf(Lifecycle.State.STARTED, Lifecycle.State.CREATED)) {
            fixture.scenario.moveToState(state)
            val before = place()
            SystemClock.sleep(50)
            assertEquals(before, place())
            assertEquals(false, fixture.player.status?.isPlaying)
            fixture.scenario.moveToState(Lifecycle.State.RESUMED)
            waitFor("time to pass") { fixture.player.status?.run { movie to time } != before }
        }
        assertFalse(fixture.player.isPaused)
    }

    @Test
    fun aRecreatedViewOpensWhereTheLastOneWas() {
        fixture.show("pages")
        pauseAt("slide", 1800.0)
        val old = fixture.player
        fixture.awaitFirstFrame { fixture.scenario.recreate() }
        assertNotSame(old, fixture.player)
        assertEquals("slide" to 1800.0, place())
        assertTrue(fixture.player.isPaused)
    }

    @Test
    fun theSavedPlaceWaitsForItsComicAndNoOther() {
        fixture.launch()
        onMain { fixture.view.load(comic("pages")) }
        pauseAt("slide", 1800.0)
        repeat(2) { fixture.scenario.recreate() }
        onMain { fixture.view.load(comic("actions")) }
        assertEquals("plain", place()?.first)
        onMain { fixture.view.load(comic("pages")) }
        assertTrue(fixture.player.isPaused)
        assertEquals("slide" to 1800.0, place())
    }

    @Test
    fun aViewsOwnPlayerTakesTheSavedPlaceEvenOnceOpen() {
        fixture.show("pages")
        pauseAt("slide", 1800.0)
        val state = SparseArray<Parcelable>()
        onMain { fixture.view.saveHierarchyState(state) }
        fixture.goTo("green")
        onMain { fixture.view.restoreHierarchyState(state) }
        assertEquals("slide" to 1800.0, place())
    }

    @Test
    fun anAppsPlayerOutlivesTheActivity() {
        val kept = fixture.newPlayer(comic("pages"))
        fixture.awaitFirstFrame { fixture.launch { it.player = kept } }
        pauseAt("slide", 1800.0)
        fixture.awaitFirstFrame { fixture.scenario.recreate() }
        assertEquals("slide" to 1800.0, place())
        assertEquals(1, fixture.events.opened.size)
    }

    @Test
    fun aViewsOwnPlayerRestsOutOfTheWindowAndWakesWhereItWas() {
        fixture.show("pages")
        pauseAt("slide", 1800.0)
        onMain { fixture.activity.root.removeView(fixture.view) }
        waitFor("its threads to end", step = 500) { libraryThreads().isEmpty() }
        fixture.awaitFirstFrame { onMain { fixture.activity.root.addView(fixture.view) } }
        assertEquals("slide" to 1800.0, place())
    }

    @Test
    fun trimmingMemoryKeepsThePictureOnScreen() {
        fixture.show("pages")
        onMain { app.onTrimMemory(ComponentCallbacks2.TRIM_MEMORY_BACKGROUND) }
        assertShowsHalves(fixture.player)
    }

    /** A picture that has been freed must be read again, which shows once the file is spoilt. */
    @Test
    fun trimmingMemoryFreesWhatIsNotOnScreen() {
        val file = File(fixture.folder, "pages.macf").apply { writeBytes(bytesOf("pages")) }
        val player = fixture.newPlayer(MacfSource.file(file))
        assertShowsHalves(player)
        // That is the Base64 of "<svg".
        file.writeText(file.readText().replace("PHN2Z", "AAAAA"))
        assertShowsHalves(player)
        onMain { app.onTrimMemory(ComponentCallbacks2.TRIM_MEMORY_BACKGROUND) }
        assertColour(Color.BLUE, player.picture().getPixel(10, 10))
    }
}
