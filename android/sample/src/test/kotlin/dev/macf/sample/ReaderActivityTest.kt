package dev.macf.sample

import dev.macf.MacfView
import org.junit.Assert.assertEquals
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Robolectric
import org.robolectric.RobolectricTestRunner
import org.robolectric.fakes.RoboMenu
import org.robolectric.fakes.RoboMenuItem

@RunWith(RobolectricTestRunner::class)
class ReaderActivityTest {
    @get:Rule
    val playersClose = AwaitPlayersClosed()

    @Test
    fun opensLanternAndTurnsItsPagesFromTheMenu() {
        Robolectric.buildActivity(ReaderActivity::class.java).use { controller ->
            val activity = controller.setup().get()
            val player = activity.findViewById<MacfView>(R.id.comic)!!.player
            player.pause()
            until { player.info != null }
            assertEquals("Lantern", activity.title)

            val menu = RoboMenu(activity).also(activity::onCreateOptionsMenu)
            (menu.getItem(1) as RoboMenuItem).click()
            until { player.status?.movie == "gust" }
            player.close()
        }
    }
}
