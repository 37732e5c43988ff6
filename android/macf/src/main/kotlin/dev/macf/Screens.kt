package dev.macf

import android.annotation.SuppressLint
import android.content.Context
import android.graphics.SurfaceTexture
import android.view.Surface
import android.view.SurfaceHolder
import android.view.SurfaceView
import android.view.TextureView

/** Draws like any other view, so it can be see-through, clipped and animated. */
@SuppressLint("ViewConstructor")
internal class TextureScreen(context: Context, private val onTarget: (Target?) -> Unit) :
    TextureView(context),
    TextureView.SurfaceTextureListener {
    private var surface: Surface? = null

    init {
        isOpaque = false
        surfaceTextureListener = this
    }

    override fun onSurfaceTextureAvailable(texture: SurfaceTexture, width: Int, height: Int): Unit =
        onTarget(Target(Surface(texture).also { surface = it }, width, height))

    override fun onSurfaceTextureSizeChanged(texture: SurfaceTexture, width: Int, height: Int): Unit =
        onTarget(surface?.let { Target(it, width, height) })

    override fun onSurfaceTextureDestroyed(texture: SurfaceTexture): Boolean {
        onTarget(null)
        surface?.release()
        surface = null
        return true
    }

    override fun onSurfaceTextureUpdated(texture: SurfaceTexture): Unit = Unit
}

/** Goes straight to the compositor, which saves a copy of each frame, but is opaque. */
@SuppressLint("ViewConstructor")
internal class SurfaceScreen(context: Context, private val onTarget: (Target?) -> Unit) :
    SurfaceView(context),
    SurfaceHolder.Callback {
    init {
        holder.addCallback(this)
    }

    override fun surfaceCreated(holder: SurfaceHolder): Unit = Unit

    override fun surfaceChanged(holder: SurfaceHolder, format: Int, width: Int, height: Int): Unit =
        onTarget(Target(holder.surface, width, height))

    override fun surfaceDestroyed(holder: SurfaceHolder): Unit = onTarget(null)
}
