package dev.macf

import android.Manifest
import android.hardware.Sensor
import android.location.LocationManager
import android.os.SystemClock
import android.view.View
import androidx.lifecycle.Lifecycle
import androidx.test.ext.junit.runners.AndroidJUnit4
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith

@RunWith(AndroidJUnit4::class)
class SensorTest {
    @get:Rule val fixture = PlayerFixture()
    private val device = FakeSensors()

    /** Light is 20 log10(1 + lux), and the comic waits for 12 or less: 3.2 lux is 12.5, and 2.8 lux is 11.6. */
    @Test
    fun lightReachesItsAction() {
        device.install(Sensor.TYPE_LIGHT)
        fixture.show("poses", "light")
        device.sense(Sensor.TYPE_LIGHT, 3.2f)
        assertEquals(emptyList<String>(), fixture.takeLinks())
        device.sense(Sensor.TYPE_LIGHT, 2.8f)
        assertEquals(listOf("did:dark"), fixture.takeLinks())
    }

    @Test
    fun temperatureReachesItsAction() {
        device.install(Sensor.TYPE_AMBIENT_TEMPERATURE)
        fixture.show("poses", "temperature")
        device.sense(Sensor.TYPE_AMBIENT_TEMPERATURE, 6f)
        assertEquals(emptyList<String>(), fixture.takeLinks())
        device.sense(Sensor.TYPE_AMBIENT_TEMPERATURE, -4f)
        assertEquals(listOf("did:cold"), fixture.takeLinks())
    }

    @Test
    fun onlyTheBestSensorForWhatIsArmedIsOn() {
        val best = mapOf(
            "tilt" to Sensor.TYPE_ROTATION_VECTOR,
            "heading" to Sensor.TYPE_ROTATION_VECTOR,
            "shake" to Sensor.TYPE_LINEAR_ACCELERATION,
            "twist" to Sensor.TYPE_GYROSCOPE,
            "pressure" to Sensor.TYPE_PRESSURE,
            "light" to Sensor.TYPE_LIGHT,
            "temperature" to Sensor.TYPE_AMBIENT_TEMPERATURE,
            "location" to null,
            "rest" to null,
        )
        device.install(*(Sensor.TYPE_ACCELEROMETER..Sensor.TYPE_GEOMAGNETIC_ROTATION_VECTOR).toList().toIntArray())
        device.permitLocation()
        fixture.show("poses")
        for ((movie, type) in best) {
            fixture.goTo(movie)
            assertEquals(movie, setOfNotNull(type), device.running())
            assertEquals(movie, movie == "location", device.locating().isNotEmpty())
        }
    }

    private fun assertReleasedWheneverPlayStops(movie: String, isOn: () -> Boolean) {
        fixture.show("poses", movie)
        val (view, root, scenario) = Triple(fixture.view, fixture.activity.root, fixture.scenario)
        fun check(why: String, stop: () -> Unit, resume: () -> Unit) {
            assertTrue(isOn())
            stop()
            waitFor("its release on $why") { !isOn() }
            resume()
            waitFor("its return after $why", condition = isOn)
        }
        fun moveTo(state: Lifecycle.State): () -> Unit = { scenario.moveToState(state) }

        // Robolectric draws nothing, so a scroll alone starts no pass over the views.
        fun scrollTo(y: Int): () -> Unit = { root.apply { scrollY = y }.requestLayout() }
        check("pause", view.player::pause, view.player::play)
        check("the activity's pause", moveTo(Lifecycle.State.STARTED), moveTo(Lifecycle.State.RESUMED))
        check("the activity's stop", moveTo(Lifecycle.State.CREATED), moveTo(Lifecycle.State.RESUMED))
        check("hiding", { root.visibility = View.INVISIBLE }, { root.visibility = View.VISIBLE })
        check("scrolling away", scrollTo(5000), scrollTo(0))
        check("detaching", { root.removeView(view) }, { root.addView(view) })
        check("a failed load", { view.load(comic("nowhere")) }) {
            fixture.events.takeError()
            view.load(comic("poses"))
            fixture.goTo(movie)
        }
        view.player.close()
        waitFor("its release on close") { !isOn() }
    }

    @Test
    fun aSensorIsReleasedWheneverPlayStops() {
        device.install(Sensor.TYPE_GYROSCOPE)
        assertReleasedWheneverPlayStops("twist") { device.running().isNotEmpty() }
    }

    @Test
    fun locationIsReleasedWheneverPlayStops() {
        device.permitLocation()
        assertReleasedWheneverPlayStops("location") { device.locating().isNotEmpty() }
    }

    @Test
    fun aCoarsePermissionUsesTheNetworkAlone() {
        device.permitLocation(Manifest.permission.ACCESS_COARSE_LOCATION)
        device.turnLocation(true)
        fixture.show("poses", "location")
        assertEquals(listOf(LocationManager.NETWORK_PROVIDER), device.locating())
        device.moveTo(49.9602, -5.2022, LocationManager.NETWORK_PROVIDER)
        waitFor("the arrival") { fixture.events.links == listOf("did:arrived") }
    }

    @Test
    fun theLastKnownPlaceCountsOnlyWhileFresh() {
        device.permitLocation()
        device.turnLocation(true)
        fixture.show("poses")
        device.moveTo(49.9602, -5.2022)
        fixture.goTo("location")
        assertEquals(listOf("did:arrived"), fixture.takeLinks())
        fixture.goTo("rest")
        SystemClock.sleep(120_000)
        fixture.goTo("location")
        assertEquals(emptyList<String>(), fixture.takeLinks())
    }

    @Test
    fun theLibraryAsksOnlyToVibrate() {
        val manifest = projectFile("android/macf/src/main/AndroidManifest.xml").readText()
        val permissions = Regex("""android\.permission\.(\w+)""").findAll(manifest).map { it.groupValues[1] }
        assertEquals(listOf("VIBRATE"), permissions.toList())
    }
}
