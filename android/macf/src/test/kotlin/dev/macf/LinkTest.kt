package dev.macf

import android.content.Intent
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.Gesture
import dev.macf.core.Sensor
import org.junit.Assert.assertEquals
import org.junit.Assert.assertNull
import org.junit.Before
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Shadows.shadowOf

@RunWith(AndroidJUnit4::class)
class LinkTest {
    @get:Rule val fixture = PlayerFixture()

    @Before
    fun show() {
        fixture.show("actions", "links")
        shadowOf(app).clearNextStartedActivities()
    }

    private fun opened(gesture: Gesture): Intent? {
        fixture.player.perform(gesture, 50f, 50f)
        fixture.player.settle()
        return shadowOf(app).nextStartedActivity
    }

    @Test
    fun aWebLinkOpensAfterAGesture() {
        val intent = checkNotNull(opened(Gesture.TAP))
        assertEquals(Intent.ACTION_VIEW to "https://example.org/a?b=c", intent.action to intent.dataString)
        assertEquals(setOf(Intent.CATEGORY_BROWSABLE), intent.categories)
        // Android matches schemes in lower case only.
        assertEquals("http://example.org/", opened(Gesture.SWIPE_LEFT)?.dataString)
    }

    @Test
    fun otherSchemesAreOnlyReported() {
        assertNull(opened(Gesture.SWIPE_RIGHT))
        assertNull(opened(Gesture.SWIPE_DOWN))
        assertEquals(listOf("tel", "intent"), fixture.takeLinks().map { it.substringBefore(':') })
    }

    @Test
    fun aSensorsLinkIsOnlyReported() {
        fixture.player.setReading(Sensor.LIGHT, 0.0)
        assertEquals(listOf("https://example.org/dark"), fixture.takeLinks())
        assertNull(shadowOf(app).nextStartedActivity)
    }

    @Test
    fun aListenerCanTakeALink() {
        fixture.player.addListener(
            object : MacfListener {
                override fun onLink(url: String, byGesture: Boolean) = byGesture
            },
        )
        assertNull(opened(Gesture.TAP))
        assertEquals(1, fixture.takeLinks().size)
    }

    @Test
    fun aPhoneWithoutABrowserGoesOn() {
        shadowOf(app).checkActivities(true)
        assertNull(opened(Gesture.TAP))
        assertEquals(1, fixture.takeLinks().size)
    }
}
