package dev.macf

import android.content.ComponentCallbacks2
import android.content.Context
import android.content.res.Configuration
import dev.macf.core.Command
import dev.macf.core.Event
import dev.macf.core.Frame
import dev.macf.core.LogLevel
import dev.macf.core.Sensor
import dev.macf.core.Settings
import dev.macf.core.Status

/** All that a player holds while it is awake: the render thread, and the hardware that is worked from there. */
internal class Session(private val context: Context, private val output: Output) :
    RenderThread.Output,
    ComponentCallbacks2 {
    /** Called on the render thread, with the load that the news is about. */
    interface Output {
        fun onStatus(status: Status?, opening: Opening?)

        fun onEvents(events: List<Event>, opening: Opening?)

        fun onFailure(error: MacfException, opening: Opening?)

        fun onMissingSensors(sensors: Map<Sensor, SensorProblem>)
    }

    val thread: RenderThread = RenderThread(context, this)

    // The render thread's own.
    private val sensors: Sensors = Sensors(context, thread.handler, thread::send, output::onMissingSensors)
    private val haptics: Haptics = Haptics(context)
    private val focus: AudioFocus = AudioFocus(context, thread.handler, ::silence)
    private var isAudible: Boolean = false

    // Guarded by `this`.
    private var choices: Choices? = null
    private var isSilenced: Boolean = false

    /** What the app and the view have chosen. */
    data class Choices(val settings: Settings, val audioPolicy: AudioPolicy, val vibrates: Boolean) {
        val isRunning: Boolean get() = settings.isVisible && !settings.isPaused
    }

    init {
        context.registerComponentCallbacks(this)
    }

    @Synchronized
    fun configure(choices: Choices) {
        this.choices = choices
        thread.configure(choices.settings.copy(isMuted = choices.settings.isMuted || isSilenced))
        thread.handler.post {
            if (!choices.isRunning || !choices.vibrates) haptics.stop()
            updateFocus()
        }
    }

    fun refreshSensors() {
        thread.handler.post(sensors::refresh)
    }

    fun close() {
        context.unregisterComponentCallbacks(this)
        synchronized(this) { choices = null }
        thread.close {
            sensors.need(emptyList())
            haptics.stop()
            focus.want(AudioPolicy.MIX)
        }
    }

    @Synchronized
    private fun silence(isSilenced: Boolean) {
        if (isSilenced == this.isSilenced) return
        this.isSilenced = isSilenced
        choices?.let(::configure)
    }

    private fun updateFocus() {
        val choices = synchronized(this) { choices }
        val policy = choices?.takeIf { it.isRunning && !it.settings.isMuted }?.audioPolicy ?: AudioPolicy.MIX
        focus.want(if (isAudible) policy else AudioPolicy.MIX, lingers = policy != AudioPolicy.MIX)
    }

    override fun onFrame(frame: Frame, opening: Opening?) {
        output.onStatus(frame.status, opening)
        if (frame.events.isEmpty()) return
        frame.events.forEach(::work)
        output.onEvents(frame.events, opening)
    }

    private fun work(event: Event) {
        if (event is Event.Sensors) sensors.need(event.sensors)
        if (event is Event.Log) MacfLog.write(event.level, event.text)
        if (event is Event.Failed) MacfLog.write(LogLevel.ERROR, event.failure.reason)
        if (event is Event.ResourceFailed) MacfLog.write(LogLevel.WARNING, event.reason)
        if (event is Event.Vibrate && synchronized(this) { choices }?.run { vibrates && isRunning } == true) {
            haptics.play(event.pulses)
        }
        if (event is Event.Audible) {
            isAudible = event.isAudible
            updateFocus()
        }
    }

    override fun onFailure(error: MacfException, opening: Opening?) {
        MacfLog.write(LogLevel.ERROR, error.message)
        output.onFailure(error, opening)
    }

    override fun onTrimMemory(level: Int): Unit = thread.send(Command.TrimMemory)

    @Suppress("OVERRIDE_DEPRECATION")
    override fun onLowMemory(): Unit = thread.send(Command.TrimMemory)

    override fun onConfigurationChanged(configuration: Configuration): Unit = Unit
}
