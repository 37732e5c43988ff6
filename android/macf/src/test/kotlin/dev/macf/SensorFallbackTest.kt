package dev.macf

import android.widget.Button
import androidx.test.ext.junit.runners.AndroidJUnit4
import com.android.internal.view.menu.MenuBuilder
import dev.macf.core.ArmedTrack
import dev.macf.core.Sensor
import org.junit.Assert.assertEquals
import org.junit.Assert.assertNotNull
import org.junit.Assert.assertNull
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Shadows.shadowOf
import org.robolectric.shadows.ShadowPopupMenu
import android.hardware.Sensor as Hardware

@RunWith(AndroidJUnit4::class)
class SensorFallbackTest {
    @get:Rule val fixture = PlayerFixture()
    private val device = FakeSensors()

    private fun button(): Button? = fixture.view.all<Button>().singleOrNull { it.isShown }

    private fun awaitMissing(vararg problems: Pair<Sensor, SensorProblem>) {
        waitFor("the report of ${problems.toMap()}") { fixture.events.missing.lastOrNull() == problems.toMap() }
        assertEquals(problems.toMap(), fixture.player.missingSensors)
    }

    private fun awaitMovie(id: String) = waitFor("the movie $id") { fixture.player.status?.movie == id }

    @Test
    fun aButtonGoesOnWithoutTheSensor() {
        fixture.show("actions", "dark")
        awaitMissing(Sensor.LIGHT to SensorProblem.ABSENT)
        val button = checkNotNull(button())
        assertEquals("Go on without the sensor", button.text)
        waitFor("its layout") { button.width > 0 }
        TouchInjector(fixture.view).tap((button.left + button.right) / 2, (button.top + button.bottom) / 2)
        awaitMovie("plain")
        awaitMissing()
        assertNull(button())
    }

    @Test
    fun aChoiceOpensAMenu() {
        fixture.show("actions", "fork")
        checkNotNull(button()).performClick()
        val menu = ShadowPopupMenu.getLatestPopupMenu().menu
        val items = List(menu.size(), menu::getItem)
        assertEquals(listOf("Change the light", "Change the temperature"), items.map { "${it.title}" })
        (menu as MenuBuilder).performItemAction(items[1], 0)
        awaitMovie("door")
    }

    @Test
    fun nothingIsOfferedForASensorThatWorksOrAnExtra() {
        device.install(Hardware.TYPE_LIGHT)
        fixture.show("actions", "dark")
        assertNull(button())
        assertTrue(fixture.events.missing.isEmpty())
        // This track only reports a link, so the story doesn't wait for it.
        fixture.view.load(comic("poses"))
        fixture.goTo("pressure")
        awaitMissing(Sensor.AIR_PRESSURE to SensorProblem.ABSENT)
        assertNull(button())
    }

    @Test
    fun aSensorThatWillNotStartIsMissing() {
        device.install(Hardware.TYPE_LIGHT)
        device.refuseListeners()
        fixture.show("actions", "dark")
        awaitMissing(Sensor.LIGHT to SensorProblem.ABSENT)
    }

    @Test
    fun aHeadingNeedsACompass() {
        device.install(Hardware.TYPE_GAME_ROTATION_VECTOR, Hardware.TYPE_ACCELEROMETER)
        fixture.show("poses", "heading")
        awaitMissing(Sensor.DIRECTION to SensorProblem.ABSENT)
        assertEquals(emptySet<Int>(), device.running())
    }

    @Test
    fun anAppReplacesTheButton() {
        fixture.show("actions", "dark")
        val offers = mutableListOf<List<ArmedTrack>>()
        fixture.view.wayOn = WayOn { offers += it }
        assertNull(button())
        val track = offers.single().single()
        assertEquals(Sensor.LIGHT to "gotoMovie", track.sensor to track.action)
        fixture.player.fire(track)
        awaitMovie("plain")
        waitFor("the offer to be withdrawn") { offers.last().isEmpty() }
    }

    @Test
    fun anAppStandsInForTheSensor() {
        fixture.show("actions", "dark") { it.wayOn = null }
        assertNull(button())
        fixture.player.setReading(Sensor.LIGHT, 5.0)
        awaitMovie("plain")
    }

    @Test
    fun locationIsRefusedThenTurnedOffThenFound() {
        device.turnLocation(false)
        fixture.show("actions", "journey")
        awaitMissing(Sensor.LOCATION to SensorProblem.NOT_PERMITTED)
        assertNotNull(button())
        assertEquals(emptyList<String>(), device.locating())
        assertNull(shadowOf(fixture.activity).lastRequestedPermission)

        device.permitLocation()
        fixture.view.dispatchWindowFocusChanged(true)
        awaitMissing(Sensor.LOCATION to SensorProblem.TURNED_OFF)

        device.turnLocation(true)
        awaitMissing()
        assertNull(button())
        device.moveTo(49.9602, -5.2022)
        awaitMovie("plain")
    }
}
