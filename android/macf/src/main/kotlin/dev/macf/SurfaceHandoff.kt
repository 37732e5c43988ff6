package dev.macf

import android.view.Surface
import dev.macf.core.NativePlayer

/** A surface, and its size in pixels. */
internal data class SurfaceTarget(val surface: Surface, val width: Int, val height: Int)

/** Takes a surface from the main thread to the core. Only taking one away makes the main thread wait. */
internal class SurfaceHandoff {
    @Volatile
    private var requested: SurfaceTarget? = null
    private var attached: SurfaceTarget? = null
    private var core: NativePlayer? = null

    fun set(target: SurfaceTarget?) {
        requested = target
        if (target == null) synchronized(this) { core?.let(::update) }
    }

    @Synchronized
    fun update(core: NativePlayer) {
        val target = requested
        // By identity, so that a surface of the same size is painted again.
        if (target === attached) return
        when {
            target == null -> core.detach()
            target.surface === attached?.surface -> core.resize(target.width, target.height)
            else -> core.attach(Jni.handleOf(target.surface), target.width, target.height)
        }
        attached = target
        this.core = core.takeIf { target != null }
    }
}
