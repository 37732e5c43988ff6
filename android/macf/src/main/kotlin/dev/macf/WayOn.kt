package dev.macf

import dev.macf.core.ArmedTrack

/** Lets the reader continue where the story waits for a sensor that can't be read. */
public fun interface WayOn {
    /** Called on the main thread when [tracks] changes. Offer to [MacfPlayer.fire] each; with none, offer nothing. */
    public fun offer(tracks: List<ArmedTrack>)
}
