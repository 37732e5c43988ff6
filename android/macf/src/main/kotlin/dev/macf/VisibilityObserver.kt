package dev.macf

import android.app.Activity
import android.app.Application
import android.content.ContextWrapper
import android.database.ContentObserver
import android.graphics.Rect
import android.hardware.display.DisplayManager
import android.os.Bundle
import android.os.Handler
import android.os.Looper
import android.provider.Settings
import android.view.View
import android.view.ViewTreeObserver
import dev.macf.core.DisplayRotation

/** Watches a view's window, activity and display while it is attached, and reports each change. */
internal class VisibilityObserver(private val view: View, private val onChange: () -> Unit) :
    ViewTreeObserver.OnPreDrawListener,
    DisplayManager.DisplayListener,
    Application.ActivityLifecycleCallbacks {
    private val main: Handler = Handler(Looper.getMainLooper())
    private val activity: Activity? =
        generateSequence(view.context) {
            (it as? ContextWrapper)?.baseContext
        }.filterIsInstance<Activity>().firstOrNull()
    private val displays: DisplayManager? = view.context.getSystemService(DisplayManager::class.java)
    private val visiblePart: Rect = Rect()
    private var isStopped: Boolean = false
    private val animatorScaleObserver: ContentObserver =
        object : ContentObserver(main) {
            override fun onChange(isSelfChange: Boolean): Unit = refreshSystemSettings()
        }

    var environment: ViewEnvironment = ViewEnvironment()
        private set(value) {
            if (value == field) return
            field = value
            onChange()
        }

    fun start() {
        view.viewTreeObserver.addOnPreDrawListener(this)
        displays?.registerDisplayListener(this, main)
        activity?.application?.registerActivityLifecycleCallbacks(this)
        val scale = Settings.Global.getUriFor(Settings.Global.ANIMATOR_DURATION_SCALE)
        view.context.contentResolver.registerContentObserver(scale, false, animatorScaleObserver)
        environment = environment.copy(isAttached = true)
        refreshSystemSettings()
        refreshVisibility()
    }

    fun stop() {
        view.viewTreeObserver.removeOnPreDrawListener(this)
        displays?.unregisterDisplayListener(this)
        activity?.application?.unregisterActivityLifecycleCallbacks(this)
        view.context.contentResolver.unregisterContentObserver(animatorScaleObserver)
        isStopped = false
        environment = environment.copy(isAttached = false, isVisible = false, isCovered = false)
    }

    /** A view that a pager or a scroll view has moved out of sight counts as hidden. */
    fun refreshVisibility() {
        val isShown = environment.isAttached && !isStopped && view.windowVisibility == View.VISIBLE && view.isShown
        val isVisible = isShown && view.getGlobalVisibleRect(visiblePart)
        if (isVisible != environment.isVisible) environment = environment.copy(isVisible = isVisible)
    }

    fun refreshSystemSettings() {
        val scale = Settings.Global.getFloat(view.context.contentResolver, Settings.Global.ANIMATOR_DURATION_SCALE, 1f)
        environment =
            environment.copy(
                reducesMotion = scale == 0f,
                density = view.resources.displayMetrics.density,
                // Its order is that of `Surface.ROTATION_0` to `ROTATION_270`.
                rotation = DisplayRotation.entries[view.display?.rotation ?: 0],
            )
    }

    override fun onPreDraw(): Boolean {
        refreshVisibility()
        return true
    }

    // A rotation by 180 degrees changes no configuration, so only this reports it.
    override fun onDisplayChanged(id: Int): Unit = refreshSystemSettings()

    override fun onDisplayAdded(id: Int): Unit = Unit

    override fun onDisplayRemoved(id: Int): Unit = Unit

    override fun onActivityStarted(started: Activity): Unit = setStopped(started, false)

    override fun onActivityStopped(stopped: Activity): Unit = setStopped(stopped, true)

    override fun onActivityResumed(resumed: Activity): Unit = setCovered(resumed, false)

    // Before API 29, only one of two activities side by side is resumed.
    override fun onActivityPaused(paused: Activity): Unit = setCovered(paused, !paused.isInMultiWindowMode)

    override fun onActivityCreated(created: Activity, state: Bundle?): Unit = Unit

    override fun onActivitySaveInstanceState(saved: Activity, state: Bundle): Unit = Unit

    override fun onActivityDestroyed(destroyed: Activity): Unit = Unit

    private fun setStopped(which: Activity, isStopped: Boolean) {
        if (which === activity) this.isStopped = isStopped
        refreshVisibility()
    }

    private fun setCovered(which: Activity, isCovered: Boolean) {
        if (which === activity) environment = environment.copy(isCovered = isCovered)
    }
}
