package dev.macf

import java.io.Closeable
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.concurrent.thread

/** An HTTP server on the loopback address, which closes each connection after one response. */
class Server(@Volatile var respond: (Request) -> Response?) : Closeable {
    /** The names of the headers are in lower case. */
    class Request(val path: String, val headers: Map<String, String>) {
        val range: IntRange? = headers["range"]?.removePrefix("bytes=")?.split('-')?.let {
            it[0].toInt()..it[1].toInt()
        }
    }

    /** Only the first [sent] bytes of the body arrive. */
    data class Response(
        val status: Int,
        val headers: Map<String, String> = emptyMap(),
        val body: ByteArray = ByteArray(0),
        val sent: Int = body.size,
    )

    private val socket = ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"))
    val url = "http://127.0.0.1:${socket.localPort}/comic.macf"
    val requests = CopyOnWriteArrayList<Request>()

    init {
        thread(isDaemon = true) {
            while (true) {
                val client = runCatching(socket::accept).getOrNull() ?: break
                // The player hangs up when it wants something else.
                thread(isDaemon = true) { runCatching { client.use(::serve) } }
            }
        }
    }

    private fun serve(client: Socket) {
        val lines = client.getInputStream().bufferedReader().lineSequence().takeWhile { it.isNotEmpty() }.toList()
        val headers = lines.drop(1).associate { it.substringBefore(':').lowercase() to it.substringAfter(':').trim() }
        val response = respond(Request(lines[0].split(' ')[1], headers).also(requests::add)) ?: return
        val fields = response.headers + mapOf("Content-Length" to "${response.body.size}", "Connection" to "close")
        val head =
            "HTTP/1.1 ${response.status} Test\r\n" + fields.entries.joinToString("") { "${it.key}: ${it.value}\r\n" }
        client.getOutputStream().write("$head\r\n".toByteArray() + response.body.copyOf(response.sent))
    }

    override fun close() = socket.close()
}

/** Answers as a server that knows ranges does. */
fun Server.Request.partOf(file: ByteArray, tag: String = "first"): Server.Response {
    val part = checkNotNull(range).let { it.first..minOf(it.last, file.lastIndex) }
    val headers = mapOf("ETag" to "\"$tag\"", "Content-Range" to "bytes ${part.first}-${part.last}/${file.size}")
    return Server.Response(206, headers, file.sliceArray(part))
}
