package dev.macf

import android.net.Uri
import java.io.File
import java.util.zip.CRC32

/** Where a comic comes from. Two sources are equal if they name the same comic in the same way. */
public sealed class MacfSource {
    /** Names the comic in saved state, which must hold no secrets and no comic. */
    internal abstract val identity: String

    internal data class Asset(val path: String) : MacfSource() {
        override val identity: String get() = "asset:$path"
    }

    internal data class LocalFile(val file: File) : MacfSource() {
        override val identity: String get() = "file:$file"
    }

    internal data class Content(val uri: Uri) : MacfSource() {
        override val identity: String get() = uri.toString()
    }

    internal data class Bytes(val bytes: ByteArray) : MacfSource() {
        override val identity: String by lazy { "bytes:${bytes.size}:${CRC32().apply { update(bytes) }.value}" }
    }

    internal data class Url(val url: String, val headers: Map<String, String>, val cacheKey: String) : MacfSource() {
        override val identity: String get() = "url:${cacheKey.length}:${cacheKey.hashCode()}"

        override fun toString(): String = "Url(${url.substringBefore('?')})"
    }

    public companion object {
        /** A file in the app's assets. One that is stored uncompressed is read in place. */
        @JvmStatic
        public fun asset(path: String): MacfSource = Asset(path)

        /** A file that the app can read. */
        @JvmStatic
        public fun file(file: File): MacfSource = LocalFile(file)

        /** A `content:`, `file:` or `android.resource:` URI, or an http(s) one as for [url]. */
        @JvmStatic
        public fun uri(uri: Uri): MacfSource = if (isWeb(uri.scheme)) url(uri.toString()) else Content(uri)

        /** A comic in memory. Don't change the array afterwards. */
        @JvmStatic
        public fun bytes(bytes: ByteArray): MacfSource = Bytes(bytes)

        /**
         * A comic that plays while it downloads. The app needs the `INTERNET` permission.
         *
         * @param headers are sent with each request.
         * @param cacheKey names the comic in the cache. Give one if the URL changes, as a signed one does.
         */
        @JvmStatic
        @JvmOverloads
        public fun url(url: String, headers: Map<String, String> = emptyMap(), cacheKey: String = url): MacfSource =
            Url(url, headers.toMap(), cacheKey)
    }
}

internal fun isWeb(scheme: String?): Boolean = scheme?.lowercase() in setOf("http", "https")
