package dev.macf.compat.v1

import dev.macf.MacfHttpClient
import dev.macf.MacfHttpResponse
import dev.macf.MacfSource
import dev.macf.core.ErrorKind
import org.json.JSONObject
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.RobolectricTestRunner
import java.io.ByteArrayInputStream
import java.io.File
import java.io.IOException
import java.net.InetAddress
import java.net.ServerSocket
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.concurrent.thread

/** Answers from memory, and makes no request. */
private class FakeServer(private val file: ByteArray, private val etag: String) : MacfHttpClient {
    val requests: MutableList<Pair<String, Map<String, String>>> = CopyOnWriteArrayList()
    val sent: MutableList<IntRange> = CopyOnWriteArrayList()

    @Volatile var isForbidden: Boolean = false

    @Throws(IOException::class)
    override fun get(url: String, headers: Map<String, String>): MacfHttpResponse {
        requests += url to headers
        if (isForbidden) return MacfHttpResponse(403, emptyMap(), ByteArrayInputStream(ByteArray(0)))
        val asked = headers.entries.single { it.key.equals("Range", ignoreCase = true) }.value
        val (first, last) = asked.removePrefix("bytes=").split('-').map { it.toLongOrNull() ?: Long.MAX_VALUE }
        val range = first.toInt()..minOf(last, file.lastIndex.toLong()).toInt()
        sent.add(range)
        return MacfHttpResponse(
            status = 206,
            headers = mapOf("ETag" to etag, "Content-Range" to "bytes ${range.first}-${range.last}/${file.size}"),
            body = file.sliceArray(range).inputStream(),
        )
    }
}

private const val URL: String = "http://127.0.0.1/only-the-fake-server-sees-this.macf"

@RunWith(RobolectricTestRunner::class)
class DownloadTest {
    @get:Rule val app: App = App()

    /** Copies the half-finished download to where the player looks by default. Returns its key and its ranges. */
    private fun copyStoredDownload(): Pair<String, List<IntRange>> {
        val names = checkNotNull(context.assets.list("v1/stored/cache"))
        val folder = File(context.cacheDir, "macf").apply { mkdirs() }
        names.forEach { File(folder, it).writeBytes(read("stored/cache/$it")) }
        val ledger = JSONObject(read("stored/cache/${names.single { it.endsWith(".ledger") }}").decodeToString())
        val ranges = ledger.getJSONArray("ranges").run { List(length(), ::getJSONArray) }
        return read("stored/cache-key.txt").decodeToString().trim() to ranges.map { it.getInt(0) until it.getInt(1) }
    }

    @Test
    fun theStoredDownloadFetchesOnlyItsGaps() {
        val (key, held) = copyStoredDownload()
        val tour = read("stored/comics/tour-stream.macf")
        val server = FakeServer(tour, "\"tour\"")
        val player = app.newPlayer()
        player.options.cacheFolder = null
        player.options.httpClient = server
        player.load(MacfSource.url(url = URL, headers = mapOf("Token" to "abc"), cacheKey = key), read("stored/positions/stopped.json").decodeToString())
        assertShows(player, "tour/8.875.png")
        app.events.waitFor("progress ${tour.size} of ${tour.size}")

        assertTrue(server.requests.all { (url, headers) -> url == URL && headers["Token"] == "abc" })
        // One byte is asked for, to learn whether the file has changed.
        val fetched = server.sent.filter { it.last > it.first }
        assertTrue("$fetched", fetched.isNotEmpty() && fetched.none { a -> held.any { b -> a.first <= b.last && b.first <= a.last } })
    }

    @Test
    fun aFileThatHasChangedReplacesTheStoredDownload() {
        val (key, _) = copyStoredDownload()
        val player = app.newPlayer()
        player.options.cacheFolder = null
        player.options.httpClient = FakeServer(read("stored/comics/api.macf"), "\"newer\"")
        player.load(MacfSource.url(URL, emptyMap(), key))
        app.events.waitFor("changed")
        app.events.waitFor("opened Api")
        assertShowsHalves(player)
    }

    @Test
    fun aDownloadThatGaveUpStartsAgainAtRetry() {
        val server = FakeServer(read("stored/comics/api.macf"), "\"api\"").apply { isForbidden = true }
        val player = app.newPlayer()
        player.options.httpClient = MacfHttpClient { url, headers -> server.get(url = url, headers = headers) }
        player.options.cacheBytes = 0L
        player.options.fetchesEverything = false
        player.load(MacfSource.url(URL))
        waitFor("the error") { app.events.errors.isNotEmpty() }
        assertEquals(ErrorKind.NETWORK, app.events.errors.removeAt(0).kind)

        server.isForbidden = false
        player.retry()
        app.events.waitFor("buffering false")
        assertShowsHalves(player)
    }

    @Test
    fun theDefaultClientMakesOneRequest() {
        ServerSocket(0, 1, InetAddress.getByName("127.0.0.1")).use { server ->
            val request = CopyOnWriteArrayList<String>()
            thread {
                server.accept().use { socket ->
                    request += socket.getInputStream().bufferedReader().lineSequence().takeWhile(String::isNotEmpty)
                    socket.getOutputStream().write("HTTP/1.1 404 No\r\nETag: a\r\nContent-Length: 4\r\n\r\ngone".toByteArray())
                }
            }
            MacfHttpClient.DEFAULT.get("http://127.0.0.1:${server.localPort}/a", mapOf("Token" to "abc")).use { response ->
                val etag = response.headers.entries.single { it.key.equals("ETag", ignoreCase = true) }.value
                assertEquals(listOf(404, "a", "gone"), listOf(response.status, etag, response.body.readBytes().decodeToString()))
            }
            assertTrue("$request", "GET /a HTTP/1.1" in request && "Token: abc" in request)
        }
    }
}
