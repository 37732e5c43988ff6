package dev.macf

import dev.macf.core.BodyEncoding
import dev.macf.core.FetchFault
import dev.macf.core.NativeFetch
import java.io.FileNotFoundException
import java.io.IOException
import java.net.MalformedURLException
import java.security.cert.CertificateException
import java.util.zip.GZIPInputStream
import java.util.zip.InflaterInputStream
import javax.net.ssl.SSLPeerUnverifiedException

/** Makes the requests that the core asks for, until it asks for no more. [onNews] asks for a frame. */
internal class Transfer(
    private val fetch: NativeFetch,
    private val get: (headers: Map<String, String>) -> MacfHttpResponse,
    private val onNews: () -> Unit,
) : Runnable {
    override fun run(): Unit = fetch.use {
        while (true) {
            exchange(fetch.nextRequest() ?: break)
            onNews()
        }
    }

    private fun exchange(headers: Map<String, String>) {
        val response =
            try {
                get(headers)
            } catch (error: Exception) {
                return fail(if (isLasting(error)) FetchFault.LASTING else FetchFault.UNREACHABLE, "the request", error)
            }
        try {
            read(response)
        } catch (error: Exception) {
            fail(if (error is IOException) FetchFault.BROKEN else FetchFault.LASTING, "the transfer", error)
        } finally {
            runCatching(response::close)
        }
    }

    private fun read(response: MacfHttpResponse) {
        val encoding = fetch.answer(response.status, response.headers) ?: return
        onNews()
        val body =
            when (encoding) {
                BodyEncoding.PLAIN -> response.body
                BodyEncoding.GZIP -> GZIPInputStream(response.body)
                BodyEncoding.DEFLATE -> InflaterInputStream(response.body)
            }
        val buffer = ByteArray(64 shl 10)
        while (fetch.wantsMore()) {
            val count = body.read(buffer)
            if (count < 0) return fetch.finish()
            val isLast = fetch.write(buffer.copyOf(count))
            onNews()
            // Reading on to the end lets the connection be used again.
            if (isLast) runCatching { body.read(buffer) }
        }
    }

    private fun fail(fault: FetchFault, what: String, error: Exception): Unit =
        fetch.fail(fault, "$what failed: ${error.message ?: error.javaClass.simpleName}")

    private fun isLasting(error: Exception): Boolean = error !is IOException ||
        error is MalformedURLException ||
        error is FileNotFoundException ||
        error is SSLPeerUnverifiedException ||
        error.cause is CertificateException
}
