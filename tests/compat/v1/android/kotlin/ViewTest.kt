package dev.macf.compat.v1

import android.os.SystemClock
import android.view.MotionEvent
import android.view.SurfaceView
import android.view.View
import android.widget.Button
import android.widget.FrameLayout
import androidx.activity.compose.setContent
import androidx.compose.ui.Modifier
import dev.macf.MacfPlayer
import dev.macf.MacfSource
import dev.macf.MacfView
import dev.macf.R
import dev.macf.SensorProblem
import dev.macf.WayOn
import dev.macf.compose.MacfComic
import dev.macf.compose.rememberMacfPlayer
import dev.macf.core.ArmedTrack
import dev.macf.core.Fit
import dev.macf.core.Sensor
import org.junit.Assert.assertEquals
import org.junit.Assert.assertSame
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.RobolectricTestRunner

/** `MacfView`, its resources, and the Compose wrapper. */
@RunWith(RobolectricTestRunner::class)
class ViewTest {
    @get:Rule val app: App = App()

    private fun View.tap(x: Float, y: Float) {
        for (action in listOf(MotionEvent.ACTION_DOWN, MotionEvent.ACTION_UP)) {
            val now = SystemClock.uptimeMillis()
            dispatchTouchEvent(MotionEvent.obtain(now, now, action, x, y, 0))
        }
    }

    private fun composedView(): MacfView {
        fun find(): MacfView? = app.activity.window.decorView.descendants().filterIsInstance<MacfView>().singleOrNull()
        waitFor("the composition") { find() != null }
        return checkNotNull(find())
    }

    @Test
    fun eachXmlAttributeIsRead() {
        val layout = app.activity.layoutInflater.inflate(dev.macf.compat.v1.R.layout.compat_v1, null)
        val views = layout.descendants().filterIsInstance<MacfView>()
        assertEquals(MacfSource.url("none:comic"), views[1].player.source)
        views[1].player.close()
        val fits = listOf(Fit.CONTAIN, Fit.COVER, Fit.FILL, Fit.WIDTH, Fit.HEIGHT, Fit.UNSCALED)
        assertEquals(fits, views.map { it.player.fit })

        fun MacfView.flags(): List<Boolean> = with(player) { listOf(isMuted, isPaused, repeats, usesSurfaceView, !zoomGestures) }
        assertEquals(List(5) { true } to List(5) { false }, views[0].flags() to views[2].flags())
        assertEquals(comic("api"), views[0].player.source)
        assertShowsHalves(app.adopt(views[0].player))
    }

    @Test
    fun anAppCanTranslateEachText() {
        val names = listOf(
            R.string.macf_go_on, R.string.macf_swipe_left, R.string.macf_swipe_right, R.string.macf_swipe_down,
            R.string.macf_swipe_up, R.string.macf_long_press, R.string.macf_tap, R.string.macf_light,
            R.string.macf_rotation, R.string.macf_direction, R.string.macf_location, R.string.macf_air_pressure,
            R.string.macf_temperature, R.string.macf_acceleration, R.string.macf_angular_acceleration,
        )
        assertEquals(15, names.map(context::getString).filter(String::isNotBlank).toSet().size)
        // A translation has the same placeholders.
        assertTrue(context.getString(R.string.macf_track_with_text, "Tap", "door").run { "Tap" in this && "door" in this })
        assertTrue(context.getString(R.string.macf_track_numbered, "Tap", 2).run { "Tap" in this && "2" in this })
    }

    @Test
    fun aViewTakesTheAppsPlayerAndAnotherKindOfSurface() {
        val player = app.newPlayer()
        for (view in listOf(MacfView(context), MacfView(context, null), MacfView(context = context, attributes = null, defaultStyle = 0))) {
            view.player = player
            view.usesSurfaceView = true
            val layout: FrameLayout = view
            assertSame(player, view.player)
            assertEquals(1, layout.descendants().count { it is SurfaceView })
        }
    }

    @Test
    fun aTapGoesToTheComicOrElseToTheClickListener() {
        var clicks = 0
        val view = app.show { it.setOnClickListener { clicks += 1 } }
        view.tap(300f, 100f)
        waitFor("the click") { clicks == 1 }
        view.tap(100f, 100f)
        view.player.waitForMovie("green")
        assertEquals(1, clicks)
    }

    @Test
    fun theDefaultWayOnIsAButton() {
        val view = app.show("dark")
        app.events.waitFor("missing {LIGHT=ABSENT}")
        view.player.refreshSensors()
        assertEquals(mapOf(Sensor.LIGHT to SensorProblem.ABSENT), view.player.missingSensors)
        val text = context.getString(R.string.macf_go_on)
        fun button(): Button? = view.descendants().filterIsInstance<Button>().singleOrNull { it.isShown && it.text == text }
        waitFor("the button") { button() != null }
        checkNotNull(button()).performClick()
        view.player.waitForMovie("green")
        app.events.waitFor("missing {}")
    }

    @Test
    fun theAppOffersItsOwnWayOn() {
        var offered: List<ArmedTrack> = emptyList()
        val view = app.show("dark") { it.wayOn = WayOn { tracks -> offered = tracks } }
        waitFor("the offer") { offered.isNotEmpty() }
        assertEquals(Sensor.LIGHT, offered.single().sensor)
        checkNotNull(view.wayOn).offer(tracks = offered + offered)
        assertEquals(2, offered.size)
        view.wayOn = null
        assertEquals(emptyList<ArmedTrack>(), offered)
    }

    @Test
    fun composeShowsAComicWithItsDefaults() {
        app.activity.setContent {
            rememberMacfPlayer()
            MacfComic(comic("api"))
        }
        assertShowsHalves(app.adopt(composedView().player))
    }

    @Test
    fun composeTakesEachParameter() {
        var (clicks, offers) = 0 to 0
        val wayOn = WayOn { tracks -> offers += tracks.size }
        app.activity.setContent {
            val player: MacfPlayer = rememberMacfPlayer(setUp = { repeats = true })
            MacfComic(
                source = comic("api"), modifier = Modifier, player = player, listener = app.events, wayOn = wayOn,
                onClick = { clicks += 1 },
            )
        }
        val view = composedView()
        assertTrue(view.player.repeats)
        app.waitForFirstFrame(view)
        view.player.goToMovie("dark")
        waitFor("the offer") { offers > 0 }
        view.tap(1f, 1f)
        waitFor("the click") { clicks == 1 }
    }
}
