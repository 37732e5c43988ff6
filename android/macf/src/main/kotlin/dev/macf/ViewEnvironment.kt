package dev.macf

import dev.macf.core.DisplayRotation

/** What a view knows of its window and its display. */
internal data class ViewEnvironment(
    val isAttached: Boolean = false,
    val isVisible: Boolean = false,
    /** Whether something lies in front of the activity, such as a dialog of the system. */
    val isCovered: Boolean = false,
    val reducesMotion: Boolean = false,
    val density: Float = 1f,
    val rotation: DisplayRotation = DisplayRotation.UPRIGHT,
)
