package dev.macf.compose

import androidx.compose.runtime.Composable
import androidx.compose.runtime.DisposableEffect
import androidx.compose.runtime.remember
import androidx.compose.ui.Modifier
import androidx.compose.ui.platform.LocalContext
import androidx.compose.ui.platform.LocalInspectionMode
import androidx.compose.ui.viewinterop.AndroidView
import dev.macf.MacfListener
import dev.macf.MacfPlayer
import dev.macf.MacfSource
import dev.macf.MacfView
import dev.macf.WayOn

/** A player that is closed when it leaves the composition. [setUp] runs once, before anything is loaded. */
@Composable
public fun rememberMacfPlayer(setUp: MacfPlayer.() -> Unit = {}): MacfPlayer {
    val context = LocalContext.current
    val player = remember { MacfPlayer(context).apply(setUp) }
    DisposableEffect(player) { onDispose(player::close) }
    return player
}

/**
 * Shows a comic, and keeps the reader's position in the saved state.
 *
 * @param source is loaded whenever it differs from the player's.
 * @param listener gets the events of the player while this is in the composition.
 * @param wayOn replaces the button that lets the reader continue when a sensor is missing.
 * @param onClick gets the taps that the comic has no use for.
 */
@Composable
public fun MacfComic(
    source: MacfSource?,
    modifier: Modifier = Modifier,
    player: MacfPlayer = rememberMacfPlayer(),
    listener: MacfListener? = null,
    wayOn: WayOn? = null,
    onClick: (() -> Unit)? = null,
) {
    DisposableEffect(player, listener) {
        listener?.let(player::addListener)
        onDispose { listener?.let(player::removeListener) }
    }
    val isPreview = LocalInspectionMode.current
    AndroidView(
        // Only a view with an id saves its state.
        factory = { context -> MacfView(context).apply { id = android.R.id.custom } },
        modifier = modifier,
        update = { view ->
            view.player = player
            if (wayOn != null && wayOn !== view.wayOn) view.wayOn = wayOn
            view.setOnClickListener { onClick?.invoke() }
            view.isClickable = onClick != null
            if (!isPreview && player.source != source) view.load(source)
        },
    )
}
