package dev.macf

import android.view.MotionEvent
import android.view.View
import android.view.ViewConfiguration
import dev.macf.core.Command
import dev.macf.core.Event
import dev.macf.core.TouchPhase
import dev.macf.core.TouchUse
import kotlin.math.hypot

/**
 * Passes a view's touches to the core, and shares them with the view's parents.
 *
 * A parent would take a drag a little before the core knows what it is. So each touch is kept from the parents at
 * first, and given back as soon as the core has no use for it.
 */
internal class TouchForwarder(private val view: View, private val send: (Command) -> Unit) {
    private val slop: Int = ViewConfiguration.get(view.context).scaledTouchSlop
    private var downX: Float = 0f
    private var downY: Float = 0f
    private var isDown: Boolean = false
    private var isClickPossible: Boolean = false

    /** The number of the last event, and of the first of this touch. */
    private var serial: Long = 0
    private var firstSerial: Long = 0

    fun onTouchEvent(event: MotionEvent) {
        val all = 0 until event.pointerCount
        val one = event.actionIndex..event.actionIndex
        val (phase, fingers) =
            when (event.actionMasked) {
                MotionEvent.ACTION_DOWN, MotionEvent.ACTION_POINTER_DOWN -> TouchPhase.DOWN to one
                MotionEvent.ACTION_UP, MotionEvent.ACTION_POINTER_UP -> TouchPhase.UP to one
                MotionEvent.ACTION_MOVE -> TouchPhase.MOVE to all
                MotionEvent.ACTION_CANCEL -> TouchPhase.CANCEL to all
                else -> return
            }
        track(event, phase)
        val at = event.eventTime * NANOSECONDS_IN_MILLISECOND
        for (finger in fingers) {
            serial++
            val pointer = event.getPointerId(finger).toLong()
            send(Command.Touch(serial, at, pointer, phase, event.getX(finger), event.getY(finger)))
        }
    }

    private fun track(event: MotionEvent, phase: TouchPhase) {
        if (event.actionMasked == MotionEvent.ACTION_DOWN) {
            downX = event.x
            downY = event.y
            isClickPossible = true
            firstSerial = serial + 1
            view.parent?.requestDisallowInterceptTouchEvent(true)
        }
        val isShort = event.eventTime - event.downTime < ViewConfiguration.getLongPressTimeout()
        val isStill = event.pointerCount == 1 && hypot(event.x - downX, event.y - downY) <= slop
        isClickPossible = isClickPossible && isShort && isStill && phase != TouchPhase.CANCEL
        isDown = event.actionMasked != MotionEvent.ACTION_UP && phase != TouchPhase.CANCEL
    }

    /** A tap that the comic has no use for is a click on the view. */
    fun onTouched(answer: Event.Touched) {
        val usage = answer.usage
        if (usage == TouchUse.UNDECIDED || answer.serial < firstSerial) return
        if (isDown) {
            view.parent?.requestDisallowInterceptTouchEvent(usage == TouchUse.USED)
        } else if (isClickPossible && answer.serial == serial) {
            isClickPossible = false
            if (usage == TouchUse.UNUSED) view.performClick()
        }
    }
}
