package dev.macf

import android.hardware.Sensor
import android.os.SystemClock
import androidx.test.ext.junit.runners.AndroidJUnit4
import org.json.JSONArray
import org.json.JSONObject
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Shadows.shadowOf
import org.robolectric.shadows.ShadowChoreographer
import org.robolectric.shadows.ShadowDisplay
import org.robolectric.shadows.ShadowSystemClock
import java.time.Duration

/** Plays the rows of tests/poses/poses.json on phones with each set of sensors that can serve them. */
@RunWith(AndroidJUnit4::class)
class PoseTest {
    @get:Rule val fixture = PlayerFixture()
    private val device = FakeSensors()
    private val rows = JSONArray(projectFile("tests/poses/poses.json").readText()).items<JSONObject>()

    private inline fun <reified T> JSONArray.items(): List<T> = List(length()) { get(it) as T }

    private fun check(movies: Set<String>, vararg hardware: Int) {
        // Frames must not take the clock past the next sample.
        ShadowChoreographer.setFrameDelay(Duration.ofMillis(1))
        device.install(*hardware)
        fixture.show("poses")
        val chosen = rows.filter { it.getString("movie") in movies }
        assertEquals(movies, chosen.map { it.getString("movie") }.toSet())
        val wrong = chosen.mapNotNull { row ->
            val (expected, actual) = row.getJSONArray("events").items<String>() to play(row)
            "${row.getString("name")}: $actual instead of $expected".takeIf { actual != expected }
        }
        assertEquals(emptyList<String>(), wrong)
        assertTrue("${fixture.events.missing}", fixture.events.missing.isEmpty())
    }

    private fun play(row: JSONObject): List<String> {
        fixture.goTo("rest")
        shadowOf(ShadowDisplay.getDefaultDisplay()).setRotation(row.getInt("displayRotation") / 90)
        // The last row's place goes stale, and the sensors' clock runs away from that of the frames.
        ShadowSystemClock.simulateDeepSleep(Duration.ofMinutes(5))
        SystemClock.sleep(1000)
        instrumentation.waitForIdleSync()
        fixture.goTo(row.getString("movie"))
        val start = SystemClock.elapsedRealtimeNanos()
        for (event in row.getJSONArray("android").items<JSONObject>()) {
            val at = start + Math.round(event.getDouble("at") * 1e9)
            ShadowSystemClock.advanceBy(Duration.ofNanos(maxOf(0, at - SystemClock.elapsedRealtimeNanos())))
            send(event, at)
            shadowOf(renderLooper()).idle()
        }
        return fixture.takeLinks()
    }

    private fun send(event: JSONObject, at: Long) {
        val name = event.getString("sensor")
        if (name == "location") return device.moveTo(event.getDouble("latitude"), event.getDouble("longitude"))
        val type = Sensor::class.java.getField("TYPE_${name.uppercase()}").getInt(null)
        val values = event.getJSONArray("values").items<Number>().map(Number::toFloat).toFloatArray()
        device.sense(type, *values, at = at)
        if (type == Sensor.TYPE_ROTATION_VECTOR) {
            // These two report in the same form.
            device.sense(Sensor.TYPE_GAME_ROTATION_VECTOR, *values, at = at)
            device.sense(Sensor.TYPE_GEOMAGNETIC_ROTATION_VECTOR, *values, at = at)
        }
    }

    @Test
    fun everyRowOnAPhoneWithEverySensor() {
        device.permitLocation()
        device.turnLocation(true)
        check(
            rows.map { it.getString("movie") }.toSet(),
            Sensor.TYPE_ROTATION_VECTOR,
            Sensor.TYPE_ACCELEROMETER,
            Sensor.TYPE_MAGNETIC_FIELD,
            Sensor.TYPE_LINEAR_ACCELERATION,
            Sensor.TYPE_GYROSCOPE,
            Sensor.TYPE_PRESSURE,
        )
    }

    @Test
    fun withoutACompass() = check(setOf("tilt", "turn"), Sensor.TYPE_GAME_ROTATION_VECTOR)

    @Test
    fun withoutAGyroscope() = check(setOf("tilt", "turn", "heading"), Sensor.TYPE_GEOMAGNETIC_ROTATION_VECTOR)

    @Test
    fun withoutVirtualSensors() =
        check(setOf("tilt", "turn", "heading"), Sensor.TYPE_ACCELEROMETER, Sensor.TYPE_MAGNETIC_FIELD)

    @Test
    fun withOnlyAnAccelerometer() = check(setOf("tilt", "shake"), Sensor.TYPE_ACCELEROMETER)
}
