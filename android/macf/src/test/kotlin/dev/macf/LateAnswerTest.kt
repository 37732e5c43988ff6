package dev.macf

import android.view.View
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.Command
import dev.macf.core.Event
import dev.macf.core.TouchUse
import org.junit.Assert.assertEquals
import org.junit.Test
import org.junit.runner.RunWith

@RunWith(AndroidJUnit4::class)
class LateAnswerTest {
    @Test
    fun onlyTheAnswerToTheLatestLiftMakesAClick() {
        var clicks = 0
        val serials = mutableListOf<Long>()
        val touches = TouchForwarder(View(app).apply { setOnClickListener { clicks++ } }) {
            serials += (it as Command.Touch).serial
        }
        TouchInjector(touches::onTouchEvent).tap(1, 1).tap(1, 1)
        val clicksAfterEach = serials.map { serial ->
            touches.onTouched(Event.Touched(serial, TouchUse.UNUSED))
            clicks
        }
        assertEquals(listOf(0, 0, 0, 1), clicksAfterEach)
    }
}
