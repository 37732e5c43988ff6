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
    @get:Rule val reader = Reader()
    private val phone = Phone()

    /** Light is 20 log10(1 + lux), and the comic waits for 12 or less: 3.2 lux is 12.5, and 2.8 lux is 11.6. */
    @Test
    fun lightReachesItsAction() {
        phone.fit(Sensor.TYPE_LIGHT)
        reader.show("poses", "light")
        phone.sense(Sensor.TYPE_LIGHT, 3.2f)
        assertEquals(emptyList<String>(), reader.takeLinks())
        phone.sense(Sensor.TYPE_LIGHT, 2.8f)
        assertEquals(listOf("did:dark"), reader.takeLinks())
    }

    @Test
    fun temperatureReachesItsAction() {
        phone.fit(Sensor.TYPE_AMBIENT_TEMPERATURE)
        reader.show("poses", "temperature")
        phone.sense(Sensor.TYPE_AMBIENT_TEMPERATURE, 6f)
        assertEquals(emptyList<String>(), reader.takeLinks())
        phone.sense(Sensor.TYPE_AMBIENT_TEMPERATURE, -4f)
        assertEquals(listOf("did:cold"), reader.takeLinks())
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
        phone.fit(*(Sensor.TYPE_ACCELEROMETER..Sensor.TYPE_GEOMAGNETIC_ROTATION_VECTOR).toList().toIntArray())
        phone.permitLocation()
        reader.show("poses")
        for ((movie, type) in best) {
            reader.goTo(movie)
            assertEquals(movie, setOfNotNull(type), phone.running())
            assertEquals(movie, movie == "location", phone.locating().isNotEmpty())
        }
    }

    private fun assertReleasedWheneverPlayStops(movie: String, isOn: () -> Boolean) {
        reader.show("poses", movie)
        val (view, root, scenario) = Triple(reader.view, reader.activity.root, reader.scenario)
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
            reader.heard.takeError()
            view.load(comic("poses"))
            reader.goTo(movie)
        }
        view.player.close()
        waitFor("its release on close") { !isOn() }
    }

    @Test
    fun aSensorIsReleasedWheneverPlayStops() {
        phone.fit(Sensor.TYPE_GYROSCOPE)
        assertReleasedWheneverPlayStops("twist") { phone.running().isNotEmpty() }
    }

    @Test
    fun locationIsReleasedWheneverPlayStops() {
        phone.permitLocation()
        assertReleasedWheneverPlayStops("location") { phone.locating().isNotEmpty() }
    }

    @Test
    fun aCoarsePermissionUsesTheNetworkAlone() {
        phone.permitLocation(Manifest.permission.ACCESS_COARSE_LOCATION)
        phone.turnLocation(true)
        reader.show("poses", "location")
        assertEquals(listOf(LocationManager.NETWORK_PROVIDER), phone.locating())
        phone.moveTo(49.9602, -5.2022, LocationManager.NETWORK_PROVIDER)
        waitFor("the arrival") { reader.heard.links == listOf("did:arrived") }
    }

    @Test
    fun theLastKnownPlaceCountsOnlyWhileFresh() {
        phone.permitLocation()
        phone.turnLocation(true)
        reader.show("poses")
        phone.moveTo(49.9602, -5.2022)
        reader.goTo("location")
        assertEquals(listOf("did:arrived"), reader.takeLinks())
        reader.goTo("rest")
        SystemClock.sleep(120_000)
        reader.goTo("location")
        assertEquals(emptyList<String>(), reader.takeLinks())
    }

    @Test
    fun theLibraryAsksOnlyToVibrate() {
        val manifest = projectFile("android/macf/src/main/AndroidManifest.xml").readText()
        val permissions = Regex("""android\.permission\.(\w+)""").findAll(manifest).map { it.groupValues[1] }
        assertEquals(listOf("VIBRATE"), permissions.toList())
    }
}
