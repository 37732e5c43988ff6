package dev.macf

import dev.macf.core.NativeRedirects
import dev.macf.core.RedirectStep
import java.io.FilterInputStream
import java.io.InputStream
import java.net.HttpURLConnection
import java.net.MalformedURLException
import java.net.URL

/** The core decides on redirects, since the platform won't go from http to https, and would pass an app's headers on. */
internal object UrlConnectionClient : MacfHttpClient {
    override fun get(url: String, headers: Map<String, String>): MacfHttpResponse =
        NativeRedirects(url, headers).use(::followRedirects)

    private fun followRedirects(redirects: NativeRedirects): MacfHttpResponse {
        var step = redirects.current()
        while (step is RedirectStep.Request) {
            val response = send(step)
            step = redirects.follow(response.status, response.headers)
            if (step == RedirectStep.Arrived) return response
            response.close()
        }
        throw MalformedURLException((step as RedirectStep.Refused).reason)
    }

    private fun send(request: RedirectStep.Request): MacfHttpResponse {
        val connection = URL(request.url).openConnection() as HttpURLConnection
        connection.connectTimeout = request.timeoutMilliseconds
        connection.readTimeout = request.timeoutMilliseconds
        connection.instanceFollowRedirects = false
        connection.useCaches = false
        request.headers.forEach(connection::setRequestProperty)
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

        override fun read(buffer: ByteArray, offset: Int, length: Int): Int {
            val count = super.read(buffer, offset, length)
            hasEnded = count < 0
            return count
        }

        override fun close(): Unit = if (hasEnded) super.close() else connection.disconnect()
    }
}
