package dev.macf

import dev.macf.core.Backend
import dev.macf.core.Setup
import java.io.File

/** How a [MacfPlayer] opens comics. A change counts from the next [MacfPlayer.load]. */
public class MacfOptions {
    /** The graphics API. */
    public var backend: Backend = Backend.AUTO

    /** Bytes for decoded pictures and sounds. `null` is 128 MiB, or 48 MiB on a device that is short of memory. */
    public var memoryBudget: Long? = null

    /** With `false`, no sound is fetched, decoded or played. */
    public var playsSound: Boolean = true

    /** Whether a download goes on to the end of the file once nothing is urgent, so that it plays offline. */
    public var fetchesEverything: Boolean = true

    /** Makes the requests of a download. */
    public var httpClient: MacfHttpClient = MacfHttpClient.DEFAULT

    /** Where downloads are kept. `null` is `macf` in the app's cache folder. */
    public var cacheFolder: File? = null

    /** How many bytes of other downloads are kept when one starts. With 0, this one isn't kept either. */
    public var cacheBytes: Long = 256L shl 20

    /** Refuses a picture with more pixels than this, or than the format's limit. */
    public var mostPicturePixels: Long = Long.MAX_VALUE

    /** Refuses a resource with more bytes than this, or than the format's limit. */
    public var mostResourceBytes: Long = Long.MAX_VALUE

    internal fun setup(isShortOfMemory: Boolean): Setup = Setup(
        backend = backend,
        memoryBudget = memoryBudget ?: ((if (isShortOfMemory) 48L else 128L) shl 20),
        playsSound = playsSound,
        fetchesEverything = fetchesEverything,
        mostPicturePixels = mostPicturePixels,
        mostResourceBytes = mostResourceBytes,
    )
}
