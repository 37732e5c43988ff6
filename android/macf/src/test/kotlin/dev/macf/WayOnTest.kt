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
class WayOnTest {
    @get:Rule val reader = Reader()
    private val phone = Phone()

    private fun button(): Button? = reader.view.all<Button>().singleOrNull { it.isShown }

    private fun awaitMissing(vararg problems: Pair<Sensor, SensorProblem>) {
        waitFor("the report of ${problems.toMap()}") { reader.heard.missing.lastOrNull() == problems.toMap() }
        assertEquals(problems.toMap(), reader.player.missingSensors)
    }

    private fun awaitMovie(id: String) = waitFor("the movie $id") { reader.player.status?.movie == id }

    @Test
    fun aButtonGoesOnWithoutTheSensor() {
        reader.show("actions", "dark")
        awaitMissing(Sensor.LIGHT to SensorProblem.ABSENT)
        val button = checkNotNull(button())
        assertEquals("Go on without the sensor", button.text)
        waitFor("its layout") { button.width > 0 }
        Fingers(reader.view).tap((button.left + button.right) / 2, (button.top + button.bottom) / 2)
        awaitMovie("plain")
        awaitMissing()
        assertNull(button())
    }

    @Test
    fun aChoiceOpensAMenu() {
        reader.show("actions", "fork")
        checkNotNull(button()).performClick()
        val menu = ShadowPopupMenu.getLatestPopupMenu().menu
        val items = List(menu.size(), menu::getItem)
        assertEquals(listOf("Change the light", "Change the temperature"), items.map { "${it.title}" })
        (menu as MenuBuilder).performItemAction(items[1], 0)
        awaitMovie("door")
    }

    @Test
    fun nothingIsOfferedForASensorThatWorksOrAnExtra() {
        phone.fit(Hardware.TYPE_LIGHT)
        reader.show("actions", "dark")
        assertNull(button())
        assertTrue(reader.heard.missing.isEmpty())
        // This track only reports a link, so the story doesn't wait for it.
        reader.view.load(comic("poses"))
        reader.goTo("pressure")
        awaitMissing(Sensor.AIR_PRESSURE to SensorProblem.ABSENT)
        assertNull(button())
    }

    @Test
    fun aSensorThatWillNotStartIsMissing() {
        phone.fit(Hardware.TYPE_LIGHT)
        phone.refuseListeners()
        reader.show("actions", "dark")
        awaitMissing(Sensor.LIGHT to SensorProblem.ABSENT)
    }

    @Test
    fun aHeadingNeedsACompass() {
        phone.fit(Hardware.TYPE_GAME_ROTATION_VECTOR, Hardware.TYPE_ACCELEROMETER)
        reader.show("poses", "heading")
        awaitMissing(Sensor.DIRECTION to SensorProblem.ABSENT)
        assertEquals(emptySet<Int>(), phone.running())
    }

    @Test
    fun anAppReplacesTheButton() {
        reader.show("actions", "dark")
        val offers = mutableListOf<List<ArmedTrack>>()
        reader.view.wayOn = WayOn { offers += it }
        assertNull(button())
        val track = offers.single().single()
        assertEquals(Sensor.LIGHT to "gotoMovie", track.sensor to track.action)
        reader.player.fire(track)
        awaitMovie("plain")
        waitFor("the offer to be withdrawn") { offers.last().isEmpty() }
    }

    @Test
    fun anAppStandsInForTheSensor() {
        reader.show("actions", "dark") { it.wayOn = null }
        assertNull(button())
        reader.player.setReading(Sensor.LIGHT, 5.0)
        awaitMovie("plain")
    }

    @Test
    fun locationIsRefusedThenTurnedOffThenFound() {
        phone.turnLocation(false)
        reader.show("actions", "journey")
        awaitMissing(Sensor.LOCATION to SensorProblem.NOT_PERMITTED)
        assertNotNull(button())
        assertEquals(emptyList<String>(), phone.locating())
        assertNull(shadowOf(reader.activity).lastRequestedPermission)

        phone.permitLocation()
        reader.view.dispatchWindowFocusChanged(true)
        awaitMissing(Sensor.LOCATION to SensorProblem.TURNED_OFF)

        phone.turnLocation(true)
        awaitMissing()
        assertNull(button())
        phone.moveTo(49.9602, -5.2022)
        awaitMovie("plain")
    }
}
