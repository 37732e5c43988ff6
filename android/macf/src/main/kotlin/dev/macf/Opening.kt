package dev.macf

import android.app.ActivityManager
import android.content.Context
import android.content.res.AssetFileDescriptor
import dev.macf.core.ErrorKind
import dev.macf.core.Setup
import dev.macf.core.Source
import java.io.Closeable
import java.io.File
import java.io.FileNotFoundException
import java.io.InputStream

/** A [MacfSource] in the form that the core takes. Close it once the core has it. */
internal class Opened(
    val source: Source,
    val setup: Setup,
    /** Answers the requests of a download. */
    val get: ((headers: Map<String, String>) -> MacfHttpResponse)? = null,
    private val descriptor: Closeable? = null,
) : Closeable {
    override fun close() {
        runCatching { descriptor?.close() }
    }
}

/** Takes the options as they are now, and opens the source later, since a content provider may take its time. */
internal class Opening(private val context: Context, val source: MacfSource, options: MacfOptions) {
    private val setup: Setup =
        options.setup(context.getSystemService(ActivityManager::class.java)?.isLowRamDevice == true)
    private val client: MacfHttpClient = options.httpClient
    private val cacheFolder: File? = options.cacheFolder
    private val cacheBytes: Long = options.cacheBytes

    /** Fails with a [MacfException]. */
    fun open(): Result<Opened> = try {
        Result.success(
            when (source) {
                is MacfSource.LocalFile -> Opened(Source.File(source.file.path), setup)
                is MacfSource.Bytes -> Opened(Source.Bytes(source.bytes), setup)
                is MacfSource.Asset -> openAsset(source.path)
                is MacfSource.Content -> openContent(source)
                is MacfSource.Url -> openUrl(source)
            },
        )
    } catch (error: Exception) {
        val cause = if (error is FileNotFoundException) "it isn't there" else error.message
        Result.failure(MacfException(ErrorKind.IO, "${source.identity} can't be opened: $cause", error))
    }

    private fun openAsset(path: String): Opened = try {
        inPlace(context.assets.openFd(path))
    } catch (_: FileNotFoundException) {
        // That is also the answer for an asset which is stored compressed.
        null
    } ?: streamed { context.assets.open(path) }

    private fun openContent(source: MacfSource.Content): Opened {
        val resolver = context.contentResolver
        return runCatching { resolver.openAssetFileDescriptor(source.uri, "r")?.let(::inPlace) }.getOrNull()
            ?: streamed { resolver.openInputStream(source.uri) ?: throw FileNotFoundException() }
    }

    /** Gives `null` for a pipe, which can only be read in order. */
    private fun inPlace(asset: AssetFileDescriptor): Opened? {
        val file = asset.parcelFileDescriptor
        if (file.statSize < 0) {
            asset.close()
            return null
        }
        val length = if (asset.declaredLength >= 0) asset.declaredLength else file.statSize - asset.startOffset
        return Opened(Source.Descriptor(file.fd, asset.startOffset, length), setup, descriptor = asset)
    }

    /** Copies a stream to a temporary file as far as it is needed, like a server that knows no ranges. */
    private fun streamed(open: () -> InputStream): Opened {
        open().close()
        val source = Source.Download(folder().path, key = null, maxBytes = 0)
        return Opened(source, setup, get = { MacfHttpResponse(200, emptyMap(), open()) })
    }

    private fun openUrl(source: MacfSource.Url): Opened {
        val download = Source.Download(folder().path, source.cacheKey.takeIf { cacheBytes > 0 }, cacheBytes)
        return Opened(download, setup, get = { headers -> client.get(source.url, source.headers + headers) })
    }

    private fun folder(): File = cacheFolder ?: File(context.cacheDir, "macf")
}
