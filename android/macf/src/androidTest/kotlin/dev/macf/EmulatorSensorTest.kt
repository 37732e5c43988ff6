package dev.macf

import android.Manifest
import android.os.Build
import androidx.test.ext.junit.runners.AndroidJUnit4
import org.junit.Assert.assertEquals
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith

/** Readings that come through the emulator's own sensors, and Android's fusion of them. */
@RunWith(AndroidJUnit4::class)
class EmulatorSensorTest {
    @get:Rule val fixture = PlayerFixture()

    /** Sets [usual] before and after, and repeats the [commands] until the comic reports [link]. */
    private fun check(movie: String, link: String, usual: List<String>, vararg commands: String) =
        Console().use { console ->
            usual.forEach(console::run)
            try {
                fixture.show("poses", movie)
                assertEquals(emptyMap<Any, Any>(), fixture.player.missingSensors)
                poll(link) {
                    for (command in commands) {
                        console.run(command)
                        // A reading must last for a few samples.
                        Thread.sleep(100)
                    }
                    link in fixture.events.links
                }
            } finally {
                usual.forEach(console::run)
            }
        }

    private fun set(sensor: String, values: String) = "sensor set $sensor $values"

    /** Standing on its bottom edge, with its back to the north. */
    private val upright =
        listOf(set("acceleration", "0:9.81:0"), set("magnetic-field", "0:-44:-20"), set("gyroscope", "0:0:0"))

    @Test
    fun light() = check("light", "did:dark", listOf(set("light", "300")), set("light", "1"))

    @Test
    fun pressure() = check("pressure", "did:low-pressure", listOf(set("pressure", "1013")), set("pressure", "970"))

    @Test
    fun temperature() = check("temperature", "did:cold", listOf(set("temperature", "20")), set("temperature", "-3"))

    /** The rows `pitch-up` and `upright-east` of tests/poses/poses.json. */
    @Test
    fun tilt() = check(
        "tilt",
        "did:top-up",
        upright,
        set("acceleration", "0:6.31:7.51"),
        set("magnetic-field", "0:-12.96:-46.56"),
    )

    @Test
    fun heading() = check("heading", "did:east", upright, set("magnetic-field", "-20:-44:0"))

    @Test
    fun shake() =
        check("shake", "did:shake", upright, set("acceleration", "19:9.81:0"), set("acceleration", "-19:9.81:0"))

    @Test
    fun twist() = check("twist", "did:twist", upright, set("gyroscope", "0:0:8"), set("gyroscope", "0:0:-8"))

    @Test
    fun location() {
        shell("pm grant ${app.packageName} ${Manifest.permission.ACCESS_COARSE_LOCATION}")
        shell("pm grant ${app.packageName} ${Manifest.permission.ACCESS_FINE_LOCATION}")
        val setting = if (Build.VERSION.SDK_INT >= 29) "location_mode 3" else "location_providers_allowed +gps"
        shell("settings put secure $setting")
        // The console takes the longitude first.
        check("location", "did:arrived", listOf("geo fix 0 0"), "geo fix -5.2022 49.9602")
    }
}
