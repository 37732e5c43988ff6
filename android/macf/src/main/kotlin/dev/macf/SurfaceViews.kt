package dev.macf

import android.annotation.SuppressLint
import android.content.Context
import android.graphics.SurfaceTexture
import android.view.Surface
import android.view.SurfaceHolder
import android.view.SurfaceView
import android.view.TextureView

/** Draws like any other view, so it can be transparent, clipped and animated. */
@SuppressLint("ViewConstructor")
internal class ComicTextureView(context: Context, private val onSurface: (SurfaceTarget?) -> Unit) :
    TextureView(context),
    TextureView.SurfaceTextureListener {
    private var surface: Surface? = null

    init {
        isOpaque = false
        surfaceTextureListener = this
    }

    override fun onSurfaceTextureAvailable(texture: SurfaceTexture, width: Int, height: Int) {
        surface = Surface(texture)
        onSurfaceTextureSizeChanged(texture, width, height)
    }

    override fun onSurfaceTextureSizeChanged(texture: SurfaceTexture, width: Int, height: Int): Unit =
        onSurface(surface?.let { SurfaceTarget(it, width, height) })

    override fun onSurfaceTextureDestroyed(texture: SurfaceTexture): Boolean {
        onSurface(null)
        surface?.release()
        surface = null
        return true
    }

    override fun onSurfaceTextureUpdated(texture: SurfaceTexture): Unit = Unit
}

/** Goes straight to the compositor, which saves a copy of each frame, but is opaque. */
@SuppressLint("ViewConstructor")
internal class ComicSurfaceView(context: Context, private val onSurface: (SurfaceTarget?) -> Unit) :
    SurfaceView(context),
    SurfaceHolder.Callback {
    init {
        holder.addCallback(this)
    }

    override fun surfaceCreated(holder: SurfaceHolder): Unit = Unit

    override fun surfaceChanged(holder: SurfaceHolder, format: Int, width: Int, height: Int): Unit =
        onSurface(SurfaceTarget(holder.surface, width, height))

    override fun surfaceDestroyed(holder: SurfaceHolder): Unit = onSurface(null)
}
