package dev.macf

import android.Manifest
import android.hardware.Sensor
import android.hardware.SensorManager
import android.location.Location
import android.location.LocationManager
import android.os.Handler
import android.os.HandlerThread
import android.os.Looper
import android.os.SystemClock
import org.robolectric.Shadows.shadowOf
import org.robolectric.shadows.SensorBuilder
import org.robolectric.shadows.SensorEventBuilder
import java.io.File
import java.util.concurrent.FutureTask
import java.util.concurrent.TimeUnit

/** A file of the repository, from anywhere inside it. */
fun projectFile(path: String): File =
    generateSequence(File("").absoluteFile, File::getParentFile).map { File(it, path) }.first(File::exists)

fun renderLooper(): Looper = libraryThreads().filterIsInstance<HandlerThread>().single().looper

/** Android calls the library's listeners on the handler that it gave, but Robolectric's shadows don't. */
fun <T> onRenderThread(work: () -> T): T =
    FutureTask(work).also { Handler(renderLooper()).post(it) }.get(60, TimeUnit.SECONDS)

/** The sensors of Robolectric's phone, which has none at first. */
class FakeSensors {
    private val sensors = app.getSystemService(SensorManager::class.java)
    private val locations = app.getSystemService(LocationManager::class.java)
    private var installed = emptyList<Sensor>()

    fun install(vararg types: Int) {
        installed.forEach(shadowOf(sensors)::removeSensor)
        installed = types.map { SensorBuilder.newBuilder().setType(it).build() }.onEach(shadowOf(sensors)::addSensor)
    }

    fun refuseListeners() = shadowOf(sensors).setForceListenersToFail(true)

    /** The types of those that are on. */
    fun running(): Set<Int> {
        val shadow = shadowOf(sensors)
        return installed.filter { sensor ->
            shadow.listeners.any { shadow.hasListener(it, sensor) }
        }.map { it.type }.toSet()
    }

    /** A sensor that the phone lacks, or that is off, tells nobody. */
    fun sense(type: Int, vararg values: Float, at: Long = SystemClock.elapsedRealtimeNanos()) {
        val sensor = installed.find { it.type == type } ?: return
        val event = SensorEventBuilder.newBuilder(sensor, values).setTimestamp(at).build()
        onRenderThread { shadowOf(sensors).sendSensorEventToListeners(event, sensor) }
    }

    fun permitLocation(permission: String = Manifest.permission.ACCESS_FINE_LOCATION) {
        shadowOf(app).grantPermissions(Manifest.permission.ACCESS_COARSE_LOCATION, permission)
    }

    fun turnLocation(isOn: Boolean) = PROVIDERS.forEach { shadowOf(locations).setProviderEnabled(it, isOn) }

    /** The location providers that are listened to. */
    @Suppress("DEPRECATION")
    fun locating(): List<String> = PROVIDERS.filter { shadowOf(locations).getLocationUpdateListeners(it).isNotEmpty() }

    fun moveTo(latitude: Double, longitude: Double, provider: String = LocationManager.GPS_PROVIDER) {
        val fix = Location(provider)
        fix.latitude = latitude
        fix.longitude = longitude
        fix.elapsedRealtimeNanos = SystemClock.elapsedRealtimeNanos()
        shadowOf(locations).simulateLocation(fix)
    }

    private companion object {
        val PROVIDERS = listOf(LocationManager.GPS_PROVIDER, LocationManager.NETWORK_PROVIDER)
    }
}
