package dev.macf

import dev.macf.core.BodyEncoding
import dev.macf.core.FetchErrorKind
import dev.macf.core.FetchStep
import dev.macf.core.NativeFetch
import java.io.FileNotFoundException
import java.io.IOException
import java.io.InputStream
import java.net.MalformedURLException
import java.security.cert.CertificateException
import java.util.zip.GZIPInputStream
import java.util.zip.InflaterInputStream
import javax.net.ssl.SSLPeerUnverifiedException

/** Carries out the core's steps for one download, until the core is done with it. */
internal class Transfer(
    private val fetch: NativeFetch,
    private val get: (headers: Map<String, String>) -> MacfHttpResponse,
    private val requestFrame: () -> Unit,
) : Runnable {
    private val buffer: ByteArray = ByteArray(64 shl 10)
    private var response: MacfHttpResponse? = null

    /** The body of [response], decompressed. */
    private var body: InputStream? = null

    override fun run(): Unit = fetch.use {
        try {
            do {
                val step = fetch.nextStep()
                perform(step)
                requestFrame()
            } while (step != FetchStep.Done)
        } finally {
            closeResponse()
        }
    }

    private fun perform(step: FetchStep): Unit = when (step) {
        is FetchStep.Request -> request(step.headers)
        FetchStep.Read -> read()
        FetchStep.Close, FetchStep.Done -> closeResponse()
    }

    private fun request(headers: Map<String, String>) {
        val received =
            try {
                get(headers)
            } catch (error: Exception) {
                val kind = if (isPermanent(error)) FetchErrorKind.PERMANENT else FetchErrorKind.UNREACHABLE
                return fail(kind, "the request", error)
            }
        response = received
        try {
            body =
                when (fetch.receiveHead(received.status, received.headers)) {
                    BodyEncoding.PLAIN, null -> received.body
                    BodyEncoding.GZIP -> GZIPInputStream(received.body)
                    BodyEncoding.DEFLATE -> InflaterInputStream(received.body)
                }
        } catch (error: Exception) {
            failTransfer(error)
        }
    }

    private fun read() {
        try {
            val count = checkNotNull(body).read(buffer)
            if (count < 0) fetch.endBody() else fetch.receiveBytes(buffer.copyOf(count))
        } catch (error: Exception) {
            failTransfer(error)
        }
    }

    private fun closeResponse() {
        runCatching { response?.close() }
        response = null
        body = null
    }

    private fun failTransfer(error: Exception): Unit =
        fail(if (error is IOException) FetchErrorKind.TRANSIENT else FetchErrorKind.PERMANENT, "the transfer", error)

    private fun fail(kind: FetchErrorKind, what: String, error: Exception): Unit =
        fetch.fail(kind, "$what failed: ${error.message ?: error.javaClass.simpleName}")

    private fun isPermanent(error: Exception): Boolean = error !is IOException ||
        error is MalformedURLException ||
        error is FileNotFoundException ||
        error is SSLPeerUnverifiedException ||
        error.cause is CertificateException
}
