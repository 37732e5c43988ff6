package dev.macf

import java.io.Closeable
import java.io.IOException
import java.io.InputStream

/** Makes one request. The player decides on ranges, retries and the cache. */
public fun interface MacfHttpClient {
    /**
     * Makes a GET request with these headers, follows redirects, and returns once the response's headers are here,
     * whatever its status. It is called on a thread of the download's own, and should time out.
     */
    @Throws(IOException::class)
    public fun get(url: String, headers: Map<String, String>): MacfHttpResponse

    public companion object {
        /**
         * Uses `HttpURLConnection`, and so the app's network security configuration. It follows up to 10 redirects, never
         * from https to http, and sends the app's headers only to the first server.
         */
        @JvmField
        public val DEFAULT: MacfHttpClient = UrlConnectionClient
    }
}

/** The response to a request. Closing it closes its body, which should end the transfer. */
public class MacfHttpResponse(
    /** The status code. */
    public val status: Int,
    /** By name, in any letter case. */
    public val headers: Map<String, String>,
    /** The bytes as the server sent them, still compressed if [headers] says so. */
    public val body: InputStream,
) : Closeable by body
