package dev.macf

import android.content.res.Resources
import dev.macf.core.Gesture
import dev.macf.core.Sensor
import dev.macf.core.TrackName
import dev.macf.core.TrackTrigger

/** The name of a track in the app's language, such as "Tap: A red door (2)". */
internal fun Resources.format(name: TrackName): String {
    var text =
        when (val trigger = name.trigger) {
            is TrackTrigger.ByGesture -> getString(nameOf(trigger.gesture))
            is TrackTrigger.BySensor -> getString(nameOf(trigger.sensor))
        }
    if (name.text != null) text = getString(R.string.macf_track_with_text, text, name.text)
    if (name.number != null) text = getString(R.string.macf_track_numbered, text, name.number)
    return text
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
