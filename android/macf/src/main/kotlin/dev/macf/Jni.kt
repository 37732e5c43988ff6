package dev.macf

import android.content.Context
import android.view.Surface

/** The two things that UniFFI can't pass. Only the Android build of the core has them. */
internal object Jni {
    private val isAndroid: Boolean = System.getProperty("java.vm.name") == "Dalvik"

    /** Loads the core and passes it the application's Context, which its sound output needs. */
    fun start(context: Context) {
        if (!isAndroid) return
        System.loadLibrary("macf_ffi")
        setContext(context.applicationContext)
    }

    /** On a plain JVM, as in an app's Robolectric tests, a Surface has no window and the core draws offscreen. */
    fun handleOf(surface: Surface): Long = if (isAndroid) windowOf(surface) else 0

    @JvmStatic
    private external fun setContext(context: Context)

    @JvmStatic
    private external fun windowOf(surface: Surface): Long
}
