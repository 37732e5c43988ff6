package dev.macf.sample

import android.app.Activity
import dev.macf.MacfView
import org.junit.Assert.assertEquals
import org.junit.Assert.assertNotSame
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Robolectric
import org.robolectric.RobolectricTestRunner

@RunWith(RobolectricTestRunner::class)
class ComposeActivityTest {
    @get:Rule
    val playersClose = AwaitPlayersClosed()

    private fun Activity.comic() = findViewById<MacfView>(android.R.id.custom)

    @Test
    fun opensLanternAndKeepsThePlaceWhenItIsMadeAgain() {
        Robolectric.buildActivity(ComposeActivity::class.java).use { controller ->
            val first = controller.setup().get()
            until { first.comic()?.player?.info != null }
            val player = first.comic()!!.player
            assertTrue(player.repeats)
            player.pause()
            player.goToMovie("fork")
            until { player.status?.movie == "fork" }

            val second = controller.recreate().get()
            until { second.comic()?.player?.status != null }
            assertNotSame(player, second.comic()!!.player)
            assertEquals("fork", second.comic()!!.player.status?.movie)
        }
    }
}
