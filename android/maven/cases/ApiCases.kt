// The API check must name each line here that is marked as an error, and no other.
package cases

import android.annotation.TargetApi
import android.content.Context
import android.os.Build
import android.os.VibratorManager
import android.view.View
import java.lang.ref.Reference

@TargetApi(31)
internal object Api31 {
    fun vibrators(context: Context): Any? = context.getSystemService(VibratorManager::class.java)?.vibratorIds

    fun later(context: Context): () -> Any? = { context.attributionSource }
}

internal class ApiCases(context: Context) : View(context) {
    fun old(): Boolean = isFocusedByDefault

    fun inherited(): Boolean = isScreenReaderFocusable // error

    fun hidden(): Boolean = isLayoutRtl // error

    fun fromJava(): Unit = Reference.reachabilityFence(this) // error

    fun newClass(): Class<*> = VibratorManager::class.java // error

    fun inLambda(): () -> Boolean = { isAccessibilityHeading } // error

    fun unguarded(): Any? = Api31.vibrators(context) // error

    fun guarded(): Any? = if (Build.VERSION.SDK_INT >= 31) Api31.vibrators(context) else null

    fun guardedInPlace(): Boolean = Build.VERSION.SDK_INT > 27 && isAccessibilityHeading

    fun tooLow(): Any? = if (Build.VERSION.SDK_INT >= 30) Api31.vibrators(context) else null // error

    fun wrongWay(): Any? = if (Build.VERSION.SDK_INT <= 31) Api31.vibrators(context) else null // error

    fun eitherWay(): Any? = if (Build.VERSION.SDK_INT >= 31 || isShown) Api31.vibrators(context) else null // error

    fun afterReturn(): Any? {
        if (Build.VERSION.SDK_INT < Build.VERSION_CODES.S) return null
        return Api31.vibrators(context)
    }

    fun afterTheBranch(): Any? {
        if (Build.VERSION.SDK_INT >= 31) invalidate()
        return Api31.vibrators(context) // error
    }
}
