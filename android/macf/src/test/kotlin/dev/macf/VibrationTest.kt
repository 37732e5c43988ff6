package dev.macf

import android.media.AudioAttributes
import android.os.Build
import android.os.VibrationAttributes
import android.os.Vibrator
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.Gesture
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Before
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Shadows.shadowOf

@RunWith(AndroidJUnit4::class)
class VibrationTest {
    @get:Rule val fixture = PlayerFixture()
    private val motor = shadowOf(app.getSystemService(Vibrator::class.java))

    @Before
    fun show() = fixture.show("actions", "vibration")

    private fun perform(gesture: Gesture) {
        fixture.player.perform(gesture, 50f, 50f)
        fixture.player.settle()
    }

    /** From API 31 on, Robolectric records a single buzz as a pattern of one. */
    private fun assertBuzzes(milliseconds: Long) =
        assertEquals(milliseconds, motor.pattern?.single() ?: motor.milliseconds)

    @Test
    fun aCountCausesThatManyPulses() {
        TouchInjector(fixture.view).swipe(-60, 0)
        fixture.player.settle()
        assertEquals(listOf<Long>(0, 100, 100, 100, 100, 100), motor.pattern.toList())
        assertEquals(-1, motor.repeat)
        if (Build.VERSION.SDK_INT >= 33) {
            val attributes = motor.vibrationAttributesFromLastVibration as VibrationAttributes
            assertEquals(VibrationAttributes.USAGE_MEDIA, attributes.usage)
        } else {
            assertEquals(AudioAttributes.USAGE_GAME, motor.audioAttributesFromLastVibration?.usage)
        }
    }

    @Test
    fun aCountOfOneCausesOnePulse() {
        perform(Gesture.SWIPE_DOWN)
        assertBuzzes(100)
    }

    @Test
    fun aCountOverrulesADuration() {
        perform(Gesture.SWIPE_UP)
        assertEquals(listOf<Long>(0, 100, 100, 100), motor.pattern.toList())
    }

    @Test
    fun aDurationCausesOnePulseThatAPauseEnds() {
        perform(Gesture.SWIPE_RIGHT)
        assertBuzzes(8000)
        assertFalse(motor.isCancelled)
        fixture.player.pause()
        waitFor("the motor to stop", step = 0) { motor.isCancelled }
    }

    @Test
    fun anAppCanForbidItAndAnIdleMotorIsLeftAlone() {
        fixture.player.vibrates = false
        perform(Gesture.SWIPE_RIGHT)
        assertEquals(false to false, motor.isVibrating to motor.isCancelled)
    }
}
