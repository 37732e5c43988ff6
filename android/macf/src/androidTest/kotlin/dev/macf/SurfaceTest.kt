package dev.macf

import android.content.pm.ActivityInfo
import android.content.pm.PackageManager
import android.content.res.Configuration
import android.graphics.Color
import android.widget.FrameLayout
import androidx.lifecycle.Lifecycle
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.Backend
import org.junit.Assert.assertEquals
import org.junit.Assert.assertNotSame
import org.junit.Assume.assumeTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith

/** What reaches the screen through a real window. */
@RunWith(AndroidJUnit4::class)
class SurfaceTest {
    @get:Rule val fixture = PlayerFixture()

    private fun check(backend: Backend, usesSurfaceView: Boolean) {
        val hasVulkan = app.packageManager.hasSystemFeature(PackageManager.FEATURE_VULKAN_HARDWARE_VERSION)
        assumeTrue("the device has no Vulkan", backend != Backend.VULKAN || hasVulkan)
        fixture.show("pages") { view ->
            view.usesSurfaceView = usesSurfaceView
            view.player.options.backend = backend
        }
        val view = fixture.view
        view.awaitHalves()

        onMain { view.layoutParams = (view.layoutParams as FrameLayout.LayoutParams).apply { width = dp(160) } }
        view.awaitColour(Color.RED, 0.25f, 0.15f)

        // Another activity covers this one, which takes a SurfaceView's surface away.
        fixture.scenario.moveToState(Lifecycle.State.CREATED)
        waitFor("play to stop") { fixture.player.status?.isPlaying == false }
        fixture.scenario.moveToState(Lifecycle.State.RESUMED)
        view.awaitHalves()

        fixture.goTo("green")
        view.awaitColour(Color.GREEN, 0.5f, 0.5f)
        onMain { view.load(comic("pages")) }
        view.awaitHalves()
    }

    @Test
    fun glInATextureView() = check(Backend.GL, usesSurfaceView = false)

    @Test
    fun glInASurfaceView() = check(Backend.GL, usesSurfaceView = true)

    @Test
    fun vulkanInATextureView() = check(Backend.VULKAN, usesSurfaceView = false)

    @Test
    fun vulkanInASurfaceView() = check(Backend.VULKAN, usesSurfaceView = true)

    @Test
    fun aTextureViewShowsWhatIsBehindIt() {
        fixture.show("pages", "glass") { fixture.activity.root.setBackgroundColor(Color.BLUE) }
        // Half of #ff8000, and half of the blue.
        fixture.view.awaitColour(Color.rgb(128, 64, 128), 0.25f, 0.5f)
        fixture.view.awaitColour(Color.BLUE, 0.75f, 0.5f)
    }

    @Test
    fun theKindOfSurfaceChangesDuringPlay() {
        fixture.show("pages")
        for (usesSurfaceView in listOf(true, false)) {
            fixture.awaitFirstFrame { onMain { fixture.view.usesSurfaceView = usesSurfaceView } }
            fixture.view.awaitHalves()
        }
    }

    @Test
    fun anEmptiedRowShowsNothingOfItsLastComic() {
        fixture.show("pages") { fixture.activity.root.setBackgroundColor(Color.YELLOW) }
        fixture.view.awaitHalves()
        onMain { fixture.view.load(null) }
        fixture.view.awaitColour(Color.YELLOW, 0.25f, 0.5f)
    }

    @Test
    fun turningTheScreenKeepsThePlace() {
        fixture.show("pages", "green")
        val first = fixture.activity
        val isWide = first.resources.configuration.orientation == Configuration.ORIENTATION_LANDSCAPE
        val other = if (isWide) ActivityInfo.SCREEN_ORIENTATION_PORTRAIT else ActivityInfo.SCREEN_ORIENTATION_LANDSCAPE
        fixture.awaitFirstFrame { onMain { first.requestedOrientation = other } }
        assertNotSame(first, fixture.activity)
        fixture.view.awaitColour(Color.GREEN, 0.5f, 0.5f)
        assertEquals("green", fixture.player.status?.movie)
    }
}
