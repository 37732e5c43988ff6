package dev.macf

import java.io.FilterInputStream
import java.io.InputStream
import java.net.HttpURLConnection
import java.net.MalformedURLException
import java.net.URL

/** It follows redirects itself, since the platform won't go from http to https, and would hand an app's headers on. */
internal object UrlConnectionClient : MacfHttpClient {
    private const val TIMEOUT_MILLISECONDS: Int = 10_000
    private const val MAX_REDIRECTS: Int = 10
    private val REDIRECTS: Set<Int> = setOf(301, 302, 303, 307, 308)
    private val HEADERS_FOR_ANY_HOST: Set<String> = setOf("range", "accept-encoding", "user-agent")

    override fun get(url: String, headers: Map<String, String>): MacfHttpResponse {
        val first = URL(url)
        var current = first
        repeat(MAX_REDIRECTS + 1) {
            if (!isWeb(current.protocol)) throw MalformedURLException("the URL is not http or https")
            val isSameServer = current.authority.equals(first.authority, ignoreCase = true)
            val sent = headers.filterKeys { isSameServer || it.lowercase() in HEADERS_FOR_ANY_HOST }
            val response = request(current, sent)
            val location = response.headers.entries.find { it.key.equals("location", ignoreCase = true) }
            if (response.status !in REDIRECTS || location == null) return response
            response.close()
            val next = URL(current, location.value)
            if (current.protocol == "https" && next.protocol != "https") {
                throw MalformedURLException("the server redirects away from https")
            }
            current = next
        }
        throw MalformedURLException("the server redirects more than $MAX_REDIRECTS times")
    }

    private fun request(url: URL, headers: Map<String, String>): MacfHttpResponse {
        val connection = url.openConnection() as HttpURLConnection
        connection.connectTimeout = TIMEOUT_MILLISECONDS
        connection.readTimeout = TIMEOUT_MILLISECONDS
        connection.instanceFollowRedirects = false
        connection.useCaches = false
        headers.forEach(connection::setRequestProperty)
        try {
            val status = connection.responseCode
            // The status line is in the map too, under no name.
            val fields: Map<String?, List<String>> = connection.headerFields
            val named = fields.mapNotNull { (name, values) -> name?.let { it to values.joinToString() } }.toMap()
            val body = if (status < 400) connection.inputStream else connection.errorStream
            return MacfHttpResponse(status, named, Body(body ?: ByteArray(0).inputStream(), connection))
        } catch (error: Exception) {
            connection.disconnect()
            throw error
        }
    }

    /** A body that was read to its end leaves the connection for the next request. Any other cuts it. */
    private class Body(stream: InputStream, private val connection: HttpURLConnection) : FilterInputStream(stream) {
        private var hasEnded: Boolean = false

        override fun read(buffer: ByteArray, offset: Int, length: Int): Int =
            super.read(buffer, offset, length).also { hasEnded = it < 0 }

        override fun close(): Unit = if (hasEnded) super.close() else connection.disconnect()
    }
}
