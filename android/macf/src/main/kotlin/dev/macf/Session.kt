package dev.macf

import android.content.ComponentCallbacks2
import android.content.Context
import android.content.res.Configuration
import dev.macf.core.Command
import dev.macf.core.Event
import dev.macf.core.FrameResult
import dev.macf.core.LogLevel
import dev.macf.core.Settings

/** What the app and the view have chosen. */
internal data class PlayerConfig(val settings: Settings, val audioPolicy: AudioPolicy, val vibrates: Boolean) {
    val isRunning: Boolean get() = settings.isVisible && !settings.isPaused
    val mayVibrate: Boolean get() = isRunning && vibrates
}

/** All that a player holds while it has a comic: the render thread, and the hardware that this thread controls. */
internal class Session(private val context: Context, private val events: EventDispatcher) :
    RenderThread.Listener,
    ComponentCallbacks2 {
    val thread: RenderThread = RenderThread(context, this)

    // Only the render thread uses these.
    private val sensors: SensorMonitor =
        SensorMonitor(context, thread.handler, thread::send, events::dispatchMissingSensors)
    private val haptics: Haptics = Haptics(context)
    private val focus: AudioFocus = AudioFocus(context, thread.handler, ::setSilenced)
    private var isAudible: Boolean = false

    // Guarded by `this`.
    private var config: PlayerConfig? = null
    private var isSilenced: Boolean = false

    init {
        context.registerComponentCallbacks(this)
    }

    @Synchronized
    fun configure(config: PlayerConfig) {
        this.config = config
        thread.configure(config.settings.copy(isMuted = config.settings.isMuted || isSilenced))
        thread.handler.post {
            if (!config.mayVibrate) haptics.stop()
            updateFocus()
        }
    }

    fun refreshSensors() {
        thread.handler.post(sensors::refresh)
    }

    fun close() {
        context.unregisterComponentCallbacks(this)
        synchronized(this) { config = null }
        thread.close {
            sensors.setNeeded(emptyList())
            haptics.stop()
            focus.setPolicy(AudioPolicy.MIX)
        }
    }

    @Synchronized
    private fun setSilenced(isSilenced: Boolean) {
        if (isSilenced == this.isSilenced) return
        this.isSilenced = isSilenced
        config?.let(::configure)
    }

    private fun updateFocus() {
        val config = synchronized(this) { config }
        val policy = config?.takeIf { it.isRunning && !it.settings.isMuted }?.audioPolicy ?: AudioPolicy.MIX
        focus.setPolicy(if (isAudible) policy else AudioPolicy.MIX, lingers = policy != AudioPolicy.MIX)
    }

    override fun onFrame(frame: FrameResult, request: LoadRequest?) {
        frame.events.forEach(::apply)
        events.dispatchFrame(frame, request)
    }

    private fun apply(event: Event) {
        when (event) {
            is Event.Sensors -> sensors.setNeeded(event.sensors)

            is Event.Log -> MacfLog.write(event.level, event.text)

            is Event.Vibrate -> if (synchronized(this) { config }?.mayVibrate == true) haptics.play(event.pulses)

            is Event.Audible -> {
                isAudible = event.isAudible
                updateFocus()
            }

            else -> Unit
        }
    }

    override fun onLoadFailed(error: MacfException, request: LoadRequest?) {
        MacfLog.write(LogLevel.ERROR, error.message)
        events.dispatchLoadFailure(error, request)
    }

    override fun onTrimMemory(level: Int): Unit = thread.send(Command.TrimMemory)

    @Suppress("OVERRIDE_DEPRECATION")
    override fun onLowMemory(): Unit = thread.send(Command.TrimMemory)

    override fun onConfigurationChanged(configuration: Configuration): Unit = Unit
}
