package dev.macf

import android.content.Context
import android.hardware.SensorEvent
import android.hardware.SensorEventListener
import android.hardware.SensorManager
import android.os.Handler
import android.os.SystemClock
import dev.macf.core.Command
import dev.macf.core.Reading
import dev.macf.core.Sensor
import android.hardware.Sensor as Hardware

/** Keeps on the sensors that the comic needs, and no others. It lives on the handler's thread. */
internal class SensorMonitor(
    context: Context,
    private val handler: Handler,
    private val send: (Command) -> Unit,
    private val onMissing: (Map<Sensor, SensorProblem>) -> Unit,
) : SensorEventListener {
    private val manager: SensorManager? = context.getSystemService(SensorManager::class.java)
    private val locations: LocationMonitor = LocationMonitor(context, handler, ::report, onChange = ::refresh)
    private var needed: List<Sensor> = emptyList()
    private var missing: Map<Sensor, SensorProblem> = emptyMap()
    private var running: Set<Hardware> = emptySet()
    private var chosen: Map<Sensor, List<Int>> = emptyMap()
    private var magneticField: FloatArray? = null

    /** Samples are stamped with a clock that counts deep sleep too. */
    private var clockOffset: Long = 0

    fun setNeeded(sensors: List<Sensor>) {
        needed = sensors
        refresh()
    }

    /** Looks again at what there is, as after a permission has been granted. */
    fun refresh() {
        val problems = mutableMapOf<Sensor, SensorProblem>()
        val locationProblem = locations.setNeeded(Sensor.LOCATION in needed)
        if (locationProblem != null) problems[Sensor.LOCATION] = locationProblem
        val bestTypes = (needed - Sensor.LOCATION).associateWith { sensor ->
            sourcesOf(sensor).find(::hasAll).orEmpty()
        }
        // A compass reports the attitude too, and two attitudes would disagree.
        val compass = bestTypes[Sensor.DIRECTION]?.ifEmpty { null }
        chosen = bestTypes.mapValues { (sensor, types) -> compass?.takeIf { sensor == Sensor.ROTATION } ?: types }
        setRunning(chosen.values.flatten().toSet())
        val types = running.map { it.type }
        val absent = chosen.filterValues { it.isEmpty() || !types.containsAll(it) }.keys
        problems += absent.associateWith { SensorProblem.ABSENT }
        if (problems == missing) return
        missing = problems
        onMissing(problems)
    }

    private fun hasAll(types: List<Int>): Boolean = types.all { manager?.getDefaultSensor(it) != null }

    private fun setRunning(types: Set<Int>) {
        val manager = manager ?: return
        val (kept, stopped) = running.partition { it.type in types }
        stopped.forEach { manager.unregisterListener(this, it) }
        if (kept.isEmpty()) clockOffset = now() - SystemClock.elapsedRealtimeNanos()
        if (Hardware.TYPE_MAGNETIC_FIELD !in types) magneticField = null
        running = kept.toSet()
        for (type in types - kept.map { it.type }.toSet()) {
            val hardware = manager.getDefaultSensor(type) ?: continue
            val hasStarted = manager.registerListener(this, hardware, periodOf(type), handler)
            if (hasStarted) running += hardware
        }
    }

    override fun onSensorChanged(event: SensorEvent) {
        if (running.none { it.type == event.sensor.type }) return
        if (event.sensor.type == Hardware.TYPE_MAGNETIC_FIELD) magneticField = event.values.clone()
        readingsOf(event).forEach { send(Command.Sense(event.timestamp + clockOffset, it)) }
    }

    override fun onAccuracyChanged(sensor: Hardware, accuracy: Int): Unit = Unit

    private fun report(reading: Reading): Unit = send(Command.Sense(now(), reading))

    private fun readingsOf(event: SensorEvent): List<Reading> {
        val (x, y, z) = DoubleArray(3) { event.values.getOrElse(it) { 0f }.toDouble() }
        return when (val type = event.sensor.type) {
            Hardware.TYPE_LIGHT -> listOf(Reading.Light(x))
            Hardware.TYPE_PRESSURE -> listOf(Reading.Pressure(x))
            Hardware.TYPE_AMBIENT_TEMPERATURE -> listOf(Reading.Temperature(x))
            Hardware.TYPE_GYROSCOPE -> listOf(Reading.RotationRate(x, y, z))
            Hardware.TYPE_LINEAR_ACCELERATION -> listOf(Reading.Acceleration(x, y, z, includesGravity = false))
            Hardware.TYPE_ACCELEROMETER -> listOfNotNull(accelerationOf(x, y, z), tiltOf(x, y, z))
            Hardware.TYPE_MAGNETIC_FIELD -> emptyList()
            else -> listOf(attitudeOf(event.values, hasNorth = type != Hardware.TYPE_GAME_ROTATION_VECTOR))
        }
    }

    private fun usesAccelerometer(sensor: Sensor): Boolean = Hardware.TYPE_ACCELEROMETER in chosen[sensor].orEmpty()

    private fun accelerationOf(x: Double, y: Double, z: Double): Reading? =
        Reading.Acceleration(x, y, z, true).takeIf { usesAccelerometer(Sensor.ACCELERATION) }

    private fun tiltOf(x: Double, y: Double, z: Double): Reading? {
        if (!usesAccelerometer(Sensor.ROTATION) && !usesAccelerometer(Sensor.DIRECTION)) return null
        val (fieldX, fieldY, fieldZ) = magneticField?.map(Float::toDouble) ?: return Reading.Tilt(x, y, z)
        return Reading.TiltAndField(x, y, z, fieldX, fieldY, fieldZ)
    }

    private fun attitudeOf(vector: FloatArray, hasNorth: Boolean): Reading {
        val (w, x, y, z) = FloatArray(4).also { SensorManager.getQuaternionFromVector(it, vector) }.map(Float::toDouble)
        return Reading.Attitude(x, y, z, w, hasNorth)
    }
}

/** The sets of hardware that can serve a sensor, best first. */
private fun sourcesOf(sensor: Sensor): List<List<Int>> {
    fun each(vararg types: Int): List<List<Int>> = types.map(::listOf)
    val bareCompass = listOf(listOf(Hardware.TYPE_ACCELEROMETER, Hardware.TYPE_MAGNETIC_FIELD))
    val compasses = each(Hardware.TYPE_ROTATION_VECTOR, Hardware.TYPE_GEOMAGNETIC_ROTATION_VECTOR) + bareCompass
    val gyroscopes = each(Hardware.TYPE_ROTATION_VECTOR, Hardware.TYPE_GAME_ROTATION_VECTOR)
    return when (sensor) {
        Sensor.LIGHT -> each(Hardware.TYPE_LIGHT)
        Sensor.ROTATION -> gyroscopes + compasses + each(Hardware.TYPE_ACCELEROMETER)
        Sensor.DIRECTION -> compasses
        Sensor.LOCATION -> emptyList()
        Sensor.AIR_PRESSURE -> each(Hardware.TYPE_PRESSURE)
        Sensor.TEMPERATURE -> each(Hardware.TYPE_AMBIENT_TEMPERATURE)
        Sensor.ACCELERATION -> each(Hardware.TYPE_LINEAR_ACCELERATION, Hardware.TYPE_ACCELEROMETER)
        Sensor.ANGULAR_ACCELERATION -> each(Hardware.TYPE_GYROSCOPE)
    }
}

private fun periodOf(type: Int): Int = when (type) {
    Hardware.TYPE_LIGHT, Hardware.TYPE_PRESSURE, Hardware.TYPE_AMBIENT_TEMPERATURE -> SensorManager.SENSOR_DELAY_NORMAL
    else -> SensorManager.SENSOR_DELAY_GAME
}
