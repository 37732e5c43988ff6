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

/** Watches a view's window, activity and display while it is attached, and tells of each change. */
internal class Lookout(private val view: View, private val onChange: (Surroundings) -> Unit) :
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
    private val animations: ContentObserver =
        object : ContentObserver(main) {
            override fun onChange(isSelfChange: Boolean): Unit = lookAtSystem()
        }

    var surroundings: Surroundings = Surroundings()
        private set(value) {
            if (value != field) onChange(value.also { field = it })
        }

    fun start() {
        view.viewTreeObserver.addOnPreDrawListener(this)
        displays?.registerDisplayListener(this, main)
        activity?.application?.registerActivityLifecycleCallbacks(this)
        val scale = Settings.Global.getUriFor(Settings.Global.ANIMATOR_DURATION_SCALE)
        view.context.contentResolver.registerContentObserver(scale, false, animations)
        surroundings = surroundings.copy(isAttached = true)
        lookAtSystem()
        look()
    }

    fun stop() {
        view.viewTreeObserver.removeOnPreDrawListener(this)
        displays?.unregisterDisplayListener(this)
        activity?.application?.unregisterActivityLifecycleCallbacks(this)
        view.context.contentResolver.unregisterContentObserver(animations)
        isStopped = false
        surroundings = surroundings.copy(isAttached = false, isVisible = false, isCovered = false)
    }

    /** A view that a pager or a scroll view has moved out of sight counts as hidden. */
    fun look() {
        val isShown = surroundings.isAttached && !isStopped && view.windowVisibility == View.VISIBLE && view.isShown
        val isVisible = isShown && view.getGlobalVisibleRect(visiblePart)
        if (isVisible != surroundings.isVisible) surroundings = surroundings.copy(isVisible = isVisible)
    }

    fun lookAtSystem() {
        val scale = Settings.Global.getFloat(view.context.contentResolver, Settings.Global.ANIMATOR_DURATION_SCALE, 1f)
        surroundings =
            surroundings.copy(
                reducesMotion = scale == 0f,
                density = view.resources.displayMetrics.density,
                // Its order is that of `Surface.ROTATION_0` to `ROTATION_270`.
                rotation = DisplayRotation.entries[view.display?.rotation ?: 0],
            )
    }

    override fun onPreDraw(): Boolean {
        look()
        return true
    }

    // A half turn changes no configuration, so only this tells of it.
    override fun onDisplayChanged(id: Int): Unit = lookAtSystem()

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
        look()
    }

    private fun setCovered(which: Activity, isCovered: Boolean) {
        if (which === activity) surroundings = surroundings.copy(isCovered = isCovered)
    }
}
