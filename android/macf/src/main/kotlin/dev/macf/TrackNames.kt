package dev.macf

import android.content.res.Resources
import dev.macf.core.ArmedTrack
import dev.macf.core.Gesture
import dev.macf.core.Sensor

/** What to call each track on a button, so that no two read alike. */
internal fun Resources.namesOf(tracks: List<ArmedTrack>): List<String> {
    val names =
        tracks.map { track ->
            val cause = getString(track.sensor?.let(::nameOf) ?: nameOf(track.gestures.lastOrNull() ?: Gesture.TAP))
            track.text?.let { getString(R.string.macf_track_with_text, cause, it) } ?: cause
        }
    val (counts, seen) = names.groupingBy { it }.eachCount() to mutableMapOf<String, Int>()
    return names.map { name ->
        seen[name] = (seen[name] ?: 0) + 1
        if (counts[name] == 1) name else getString(R.string.macf_track_numbered, name, seen[name])
    }
}

private fun nameOf(gesture: Gesture): Int = when (gesture) {
    Gesture.SWIPE_LEFT -> R.string.macf_swipe_left
    Gesture.SWIPE_RIGHT -> R.string.macf_swipe_right
    Gesture.SWIPE_DOWN -> R.string.macf_swipe_down
    Gesture.SWIPE_UP -> R.string.macf_swipe_up
    Gesture.LONG_PRESS -> R.string.macf_long_press
    Gesture.TAP -> R.string.macf_tap
}

private fun nameOf(sensor: Sensor): Int = when (sensor) {
    Sensor.LIGHT -> R.string.macf_light
    Sensor.ROTATION -> R.string.macf_rotation
    Sensor.DIRECTION -> R.string.macf_direction
    Sensor.LOCATION -> R.string.macf_location
    Sensor.AIR_PRESSURE -> R.string.macf_air_pressure
    Sensor.TEMPERATURE -> R.string.macf_temperature
    Sensor.ACCELERATION -> R.string.macf_acceleration
    Sensor.ANGULAR_ACCELERATION -> R.string.macf_angular_acceleration
}
