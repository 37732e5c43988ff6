package dev.macf

import android.os.Bundle

/** The reader's position, as a view saves it. */
internal class SavedState {
    /** A saved state whose comic has not been loaded yet. */
    private var pending: Bundle? = null

    fun save(player: MacfPlayer): Bundle {
        val source = player.source ?: return pending?.let(::Bundle) ?: Bundle()
        return Bundle().apply {
            putString(COMIC, source.identity)
            putString(POSITION, player.position)
            putBoolean(PAUSED, player.isPaused)
        }
    }

    fun restore(state: Bundle, player: MacfPlayer) {
        // An app's player that has outlived the last view knows better.
        if (player.info != null && !player.driver.isOwnedByView) return
        pending = state
        takePosition(player.source, player)?.let(player::restore)
    }

    /** If the saved state is of this comic, returns its position, and pauses the player as it was. */
    fun takePosition(source: MacfSource?, player: MacfPlayer): String? {
        val state = pending?.takeIf { source != null && it.getString(COMIC) == source.identity } ?: return null
        pending = null
        if (state.getBoolean(PAUSED)) player.pause() else player.play()
        return state.getString(POSITION)
    }

    private companion object {
        const val COMIC: String = "comic"
        const val POSITION: String = "position"
        const val PAUSED: String = "paused"
    }
}
