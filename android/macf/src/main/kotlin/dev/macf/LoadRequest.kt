package dev.macf

import android.app.ActivityManager
import android.content.Context
import android.content.res.AssetFileDescriptor
import dev.macf.core.ErrorKind
import dev.macf.core.LoadOptions
import dev.macf.core.Source
import java.io.Closeable
import java.io.File
import java.io.FileNotFoundException
import java.io.InputStream

/** A [MacfSource] in the form that the core takes. Close it once the core has it. */
internal class OpenedSource(
    val source: Source,
    val options: LoadOptions,
    /** Answers the requests of a download. */
    val get: ((headers: Map<String, String>) -> MacfHttpResponse)? = null,
    private val descriptor: Closeable? = null,
) : Closeable {
    override fun close() {
        runCatching { descriptor?.close() }
    }
}

/** Takes the options as they are now, and opens the source later, since a content provider may take its time. */
internal class LoadRequest(private val context: Context, val source: MacfSource, options: MacfOptions) {
    private val loadOptions: LoadOptions =
        options.toLoadOptions(context.getSystemService(ActivityManager::class.java)?.isLowRamDevice == true)
    private val client: MacfHttpClient = options.httpClient
    private val cacheFolder: File? = options.cacheFolder
    private val cacheBytes: Long = options.cacheBytes

    /** Fails with a [MacfException]. */
    fun open(): Result<OpenedSource> = try {
        Result.success(
            when (source) {
                is MacfSource.LocalFile -> OpenedSource(Source.File(source.file.path), loadOptions)
                is MacfSource.Bytes -> OpenedSource(Source.Bytes(source.bytes), loadOptions)
                is MacfSource.Asset -> openAsset(source.path)
                is MacfSource.Content -> openContent(source)
                is MacfSource.Url -> openUrl(source)
            },
        )
    } catch (error: Exception) {
        val cause = if (error is FileNotFoundException) "it isn't there" else error.message
        Result.failure(MacfException(ErrorKind.IO, "${source.identity} can't be opened: $cause", error))
    }

    private fun openAsset(path: String): OpenedSource = try {
        openInPlace(context.assets.openFd(path))
    } catch (_: FileNotFoundException) {
        // That is also the answer for an asset which is stored compressed.
        null
    } ?: openAsStream { context.assets.open(path) }

    private fun openContent(source: MacfSource.Content): OpenedSource {
        val resolver = context.contentResolver
        return runCatching { resolver.openAssetFileDescriptor(source.uri, "r")?.let(::openInPlace) }.getOrNull()
            ?: openAsStream { resolver.openInputStream(source.uri) ?: throw FileNotFoundException() }
    }

    /** Returns `null` for a pipe, which can only be read in order. */
    private fun openInPlace(asset: AssetFileDescriptor): OpenedSource? {
        val file = asset.parcelFileDescriptor
        if (file.statSize < 0) {
            asset.close()
            return null
        }
        val length = if (asset.declaredLength >= 0) asset.declaredLength else file.statSize - asset.startOffset
        return OpenedSource(Source.Descriptor(file.fd, asset.startOffset, length), loadOptions, descriptor = asset)
    }

    /** Copies a stream to a temporary file as far as it is needed, like a server that knows no ranges. */
    private fun openAsStream(open: () -> InputStream): OpenedSource {
        open().close()
        val source = Source.Download(folder().path, key = null, maxBytes = 0)
        return OpenedSource(source, loadOptions, get = { MacfHttpResponse(200, emptyMap(), open()) })
    }

    private fun openUrl(source: MacfSource.Url): OpenedSource {
        val download = Source.Download(folder().path, source.cacheKey, cacheBytes)
        return OpenedSource(download, loadOptions, get = { headers ->
            // The core's headers win, however the app spells its own.
            val own = source.headers.filterKeys { name -> headers.keys.none { it.equals(name, ignoreCase = true) } }
            client.get(source.url, own + headers)
        })
    }

    private fun folder(): File = cacheFolder ?: File(context.cacheDir, "macf")
}
