package dev.macf

import android.os.Bundle

/** The reader's place in a view's saved state. */
internal class Bookmark {
    /** A place whose comic has not been loaded yet. */
    private var waiting: Bundle? = null

    fun save(player: MacfPlayer): Bundle {
        val source = player.source ?: return waiting?.let(::Bundle) ?: Bundle()
        return Bundle().apply {
            putString(COMIC, source.identity)
            putString(POSITION, player.position)
            putBoolean(PAUSED, player.isPaused)
        }
    }

    fun restore(state: Bundle, player: MacfPlayer) {
        // An app's player that has outlived the last view knows better.
        if (player.info != null && !player.driver.restsWhenDetached) return
        waiting = state
        take(player.source, player)?.let(player::restore)
    }

    /** If the place is in this comic, gives its position, and pauses the player as it was. */
    fun take(source: MacfSource?, player: MacfPlayer): String? {
        val state = waiting?.takeIf { source != null && it.getString(COMIC) == source.identity } ?: return null
        waiting = null
        if (state.getBoolean(PAUSED)) player.pause() else player.play()
        return state.getString(POSITION)
    }

    private companion object {
        const val COMIC: String = "comic"
        const val POSITION: String = "position"
        const val PAUSED: String = "paused"
    }
}
