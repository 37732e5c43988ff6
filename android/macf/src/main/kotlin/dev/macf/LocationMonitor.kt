package dev.macf

import android.Manifest
import android.annotation.SuppressLint
import android.content.Context
import android.content.pm.PackageManager
import android.location.Location
import android.location.LocationListener
import android.location.LocationManager
import android.os.Bundle
import android.os.Handler
import android.os.SystemClock
import dev.macf.core.Reading

/** Follows the device's location while that is needed. It never asks for the permission: that is the app's to do. */
internal class LocationMonitor(
    private val context: Context,
    private val handler: Handler,
    private val report: (Reading) -> Unit,
    private val onChange: () -> Unit,
) : LocationListener {
    private val manager: LocationManager? = context.getSystemService(LocationManager::class.java)
    private var providers: List<String> = emptyList()

    /** Returns why a location that is needed won't come. */
    fun setNeeded(isNeeded: Boolean): SensorProblem? {
        val manager = manager ?: return SensorProblem.ABSENT.takeIf { isNeeded }
        val isPrecise = isNeeded && has(Manifest.permission.ACCESS_FINE_LOCATION)
        val isPermitted = isPrecise || (isNeeded && has(Manifest.permission.ACCESS_COARSE_LOCATION))
        val permitted =
            listOfNotNull(
                LocationManager.GPS_PROVIDER.takeIf { isPrecise },
                LocationManager.NETWORK_PROVIDER.takeIf { isPermitted },
            )
        return try {
            listen(manager, permitted.filter { it in manager.allProviders })
            when {
                !isNeeded -> null
                !isPermitted -> SensorProblem.NOT_PERMITTED
                providers.isEmpty() -> SensorProblem.ABSENT
                else -> SensorProblem.TURNED_OFF.takeIf { providers.none(manager::isProviderEnabled) }
            }
        } catch (_: SecurityException) {
            SensorProblem.NOT_PERMITTED
        }
    }

    private fun has(permission: String): Boolean =
        context.checkSelfPermission(permission) == PackageManager.PERMISSION_GRANTED

    @SuppressLint("MissingPermission")
    private fun listen(manager: LocationManager, wanted: List<String>) {
        if (wanted == providers) return
        if (providers.isNotEmpty()) manager.removeUpdates(this)
        providers = wanted
        wanted.forEach { manager.requestLocationUpdates(it, PERIOD_MILLISECONDS, 0f, this, handler.looper) }
        // A first fix can take a minute.
        val last = wanted.mapNotNull(manager::getLastKnownLocation).maxByOrNull { it.elapsedRealtimeNanos } ?: return
        if (SystemClock.elapsedRealtimeNanos() - last.elapsedRealtimeNanos <
            MAX_AGE_NANOSECONDS
        ) {
            onLocationChanged(last)
        }
    }

    override fun onLocationChanged(location: Location) {
        if (providers.isNotEmpty()) report(Reading.Location(location.longitude, location.latitude))
    }

    override fun onProviderEnabled(provider: String): Unit = onChange()

    override fun onProviderDisabled(provider: String): Unit = onChange()

    // Before API 30 this has no default, and is still called.
    @Suppress("OVERRIDE_DEPRECATION")
    override fun onStatusChanged(provider: String?, status: Int, extras: Bundle?): Unit = Unit

    private companion object {
        const val PERIOD_MILLISECONDS: Long = 2_000
        const val MAX_AGE_NANOSECONDS: Long = 60_000_000_000
    }
}
