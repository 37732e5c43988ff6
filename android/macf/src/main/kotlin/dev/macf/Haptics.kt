package dev.macf

import android.annotation.TargetApi
import android.content.Context
import android.media.AudioAttributes
import android.os.Build
import android.os.VibrationAttributes
import android.os.VibrationEffect
import android.os.Vibrator
import android.os.VibratorManager
import dev.macf.core.LogLevel
import dev.macf.core.Pulse
import kotlin.math.roundToLong

/** Runs the motor as media, so that the reader's own setting for that applies. */
internal class Haptics(private val context: Context) {
    private val vibrator: Vibrator? by lazy {
        if (Build.VERSION.SDK_INT >= 31) Api31.vibrator(context) else context.getSystemService(Vibrator::class.java)
    }
    private var busyUntil: Long = 0

    fun play(pulses: List<Pulse>) {
        val edges = listOf(0L) + pulses.flatMap { listOf(it.start, it.start + it.seconds) }.map(::milliseconds)
        if (edges.last() == 0L) return
        // A waveform is the times for which the motor is off and on in turn.
        val waveform = edges.zipWithNext { from, to -> to - from }.toLongArray()
        val effect =
            when (pulses.size) {
                1 -> VibrationEffect.createOneShot(waveform.last(), VibrationEffect.DEFAULT_AMPLITUDE)
                else -> VibrationEffect.createWaveform(waveform, -1)
            }
        busyUntil = now() + edges.last() * NANOSECONDS_IN_MILLISECOND
        withVibrator { if (Build.VERSION.SDK_INT >= 33) Api33.vibrate(it, effect) else vibrateAsGame(it, effect) }
    }

    /** Leaves the motor alone unless it runs for us. */
    fun stop() {
        if (now() < busyUntil) withVibrator(Vibrator::cancel)
        busyUntil = 0
    }

    private fun withVibrator(action: (Vibrator) -> Unit) {
        try {
            vibrator?.takeIf(Vibrator::hasVibrator)?.let(action)
        } catch (_: SecurityException) {
            MacfLog.write(LogLevel.WARNING, "the comic can't vibrate, since the app lacks the VIBRATE permission")
        }
    }

    private fun milliseconds(seconds: Double): Long = (seconds * 1000).roundToLong()

    @Suppress("DEPRECATION")
    private fun vibrateAsGame(vibrator: Vibrator, effect: VibrationEffect): Unit =
        vibrator.vibrate(effect, AudioAttributes.Builder().setUsage(AudioAttributes.USAGE_GAME).build())

    @TargetApi(31)
    private object Api31 {
        fun vibrator(context: Context): Vibrator? =
            context.getSystemService(VibratorManager::class.java)?.defaultVibrator
    }

    @TargetApi(33)
    private object Api33 {
        fun vibrate(vibrator: Vibrator, effect: VibrationEffect): Unit =
            vibrator.vibrate(effect, VibrationAttributes.createForUsage(VibrationAttributes.USAGE_MEDIA))
    }
}
