package dev.macf

import android.graphics.Color
import android.net.Uri
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.Server.Response
import dev.macf.core.ErrorKind
import org.junit.After
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import java.io.ByteArrayInputStream
import java.io.ByteArrayOutputStream
import java.io.OutputStream
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.CountDownLatch
import java.util.zip.DeflaterOutputStream
import java.util.zip.GZIPOutputStream

@RunWith(AndroidJUnit4::class)
class StreamingTest {
    @get:Rule val fixture = PlayerFixture()
    private val pages = bytesOf("pages")
    private val sample = bytesOf("lantern")
    private val server = Server { it.partOf(pages) }
    private val source = MacfSource.url(server.url)

    @After
    fun stopServer() = server.close()

    private fun awaitAllOf(file: ByteArray) =
        waitFor("the whole file") { fixture.events.progress.lastOrNull() == file.size.toLong().let { it to it } }

    private fun cachePages(source: MacfSource = this.source) {
        fixture.newPlayer(source).use { awaitAllOf(pages) }
        waitFor("the download to end") { libraryThreads().isEmpty() }
        server.requests.clear()
    }

    private fun assertGivesUp(naming: String) {
        val error = fixture.events.takeError()
        assertEquals(error.message, ErrorKind.NETWORK, error.kind)
        assertTrue(error.message, naming in error.message)
    }

    @Test
    fun fetchesByRangesWithTheAppsHeaders() {
        server.respond = { it.partOf(sample) }
        val player = fixture.newPlayer(MacfSource.url(server.url, mapOf("Authorization" to "Bearer test")))
        awaitAllOf(sample)
        assertEquals(0..32767, server.requests.first().range)
        assertTrue(server.requests.size > 1)
        assertTrue(server.requests.all { it.range != null && it.headers["authorization"] == "Bearer test" })
        assertTrue(player.picture().sameAs(fixture.newPlayer(MacfSource.bytes(sample)).picture()))
    }

    @Test
    fun showsTheFirstPageBeforeTheRestIsFetched() {
        server.respond = { it.partOf(sample) }
        fixture.awaitFirstFrame {
            fixture.launch { view ->
                view.player.options.fetchesEverything = false
                view.player.pause()
                view.load(MacfSource.uri(Uri.parse(server.url)))
            }
        }
        assertTrue("${fixture.events.progress}", fixture.events.progress.last().first < sample.size)
    }

    @Test
    fun triesAgainAfterABusyServer() {
        server.respond = { if (server.requests.size == 1) Response(503) else it.partOf(pages) }
        assertShowsHalves(fixture.newPlayer(source))
    }

    @Test
    fun goesOnWhereATransferBrokeOff() {
        server.respond = { it.partOf(pages).run { if (server.requests.size == 1) copy(sent = 1000) else this } }
        assertShowsHalves(fixture.newPlayer(source))
        assertEquals(1000, server.requests[1].range?.first)
    }

    @Test
    fun retryStartsADownloadThatGaveUp() {
        server.respond = { Response(404) }
        val player = fixture.newPlayer(source)
        assertGivesUp("404")
        assertEquals(1, server.requests.size)
        server.respond = { it.partOf(pages) }
        player.retry()
        waitFor("the comic to open") { player.info != null }
        assertShowsHalves(player)
    }

    @Test
    fun aCachedComicIsOnlyCheckedAndNotFetched() {
        cachePages(MacfSource.url("${server.url}?signature=1", cacheKey = "pages"))
        assertShowsHalves(fixture.newPlayer(MacfSource.url("${server.url}?signature=2", cacheKey = "pages")))
        waitFor("the check") { server.requests.isNotEmpty() }
        assertEquals(listOf(0..0), server.requests.map { it.range })
    }

    @Test
    fun aCachedComicPlaysOffline() {
        cachePages()
        server.respond = { null }
        val player = fixture.newPlayer(source)
        waitFor("the download to give up") { server.requests.size > 0 && libraryThreads().size == 1 }
        assertShowsHalves(player)
    }

    @Test
    fun aChangedFileReplacesTheCachedOne() {
        cachePages()
        val other = bytesOf("stored")
        server.respond = { it.partOf(other, tag = "second") }
        val player = fixture.newPlayer(source)
        waitFor("the new comic") { player.info?.name == "Stored" }
        assertColour(Color.GREEN, player.picture().getPixel(20, 10))
    }

    @Test
    fun withoutACacheNothingIsKept() {
        fixture.newPlayer().use { player ->
            player.options.cacheBytes = 0
            player.load(source)
            assertShowsHalves(player)
        }
        waitFor("an empty folder") { fixture.folder.walk().none { it.isFile } }
    }

    @Test
    fun followsRedirectsAndKeepsTheAppsHeadersFromOtherServers() {
        Server { it.partOf(pages) }.use { other ->
            server.respond = { Response(302, mapOf("Location" to if (it.path == "/moved") other.url else "/moved")) }
            assertShowsHalves(fixture.newPlayer(MacfSource.url(server.url, mapOf("Authorization" to "Bearer test"))))
            assertEquals("/moved" to "Bearer test", server.requests[1].run { path to headers["authorization"] })
            assertEquals(0..32767 to null, other.requests.first().run { range to headers["authorization"] })
        }
    }

    @Test
    fun refusesEndlessRedirectsAndThoseAwayFromTheWeb() {
        server.respond = { Response(307, mapOf("Location" to it.path)) }
        val player = fixture.newPlayer(source)
        assertGivesUp("redirects more than 10")
        assertEquals(11, server.requests.size)
        server.respond = { Response(302, mapOf("Location" to fixture.folder.toURI().toString())) }
        player.load(source)
        assertGivesUp("not http")
    }

    @Test
    fun theDefaultClientFollowsRedirectsWhenAnAppCallsIt() {
        Server { it.partOf(pages) }.use { other ->
            server.respond = { Response(301, mapOf("Location" to other.url)) }
            val headers = mapOf("Range" to "bytes=2-5", "Authorization" to "Bearer test")
            MacfHttpClient.DEFAULT.get(server.url, headers).use { response ->
                assertEquals(206, response.status)
                assertEquals(pages.slice(2..5), response.body.readBytes().toList())
            }
            val requests = server.requests + other.requests
            assertEquals(listOf("Bearer test", null), requests.map { it.headers["authorization"] })
        }
    }

    @Test
    fun anAppsClientIsNeverAskedForAnotherUrl() {
        val urls = CopyOnWriteArrayList<String>()
        val player = fixture.newPlayer()
        player.options.httpClient = MacfHttpClient { url, _ ->
            urls += url
            MacfHttpResponse(302, mapOf("Location" to "/moved"), ByteArrayInputStream(ByteArray(0)))
        }
        player.load(source)
        assertGivesUp("302")
        assertEquals(listOf(server.url), urls)
    }

    @Test
    fun readsAServerThatIgnoresRangesOrCompresses() {
        val encoders = mapOf<String, (OutputStream) -> OutputStream>(
            "identity" to { it },
            "gzip" to { GZIPOutputStream(it) },
            "deflate" to { DeflaterOutputStream(it) },
        )
        for ((name, encoder) in encoders) {
            val body = ByteArrayOutputStream().apply { encoder(this).use { it.write(pages) } }.toByteArray()
            server.respond = { Response(200, mapOf("Content-Encoding" to name), body) }
            fixture.newPlayer(MacfSource.url(server.url, cacheKey = name)).use(::assertShowsHalves)
        }
    }

    @Test
    fun anAppsClientMakesEveryRequest() {
        val (asked, closed) = CopyOnWriteArrayList<String>() to CountDownLatch(1)
        val player = fixture.newPlayer()
        player.options.httpClient = MacfHttpClient { url, headers ->
            asked += "$url ${headers["Range"]} ${headers["X-Edition"]}"
            val body = object : ByteArrayInputStream(pages) {
                override fun close() = closed.countDown()
            }
            MacfHttpResponse(200, mapOf("content-length" to "${pages.size}"), body)
        }
        player.load(MacfSource.url(server.url, mapOf("X-Edition" to "2")))
        assertShowsHalves(player)
        waitFor("the body to be closed") { closed.count == 0L }
        assertEquals(listOf("${server.url} bytes=0-32767 2"), asked)
        assertTrue(server.requests.isEmpty())
    }

    @Test
    fun aSilentServerHoldsUpNoOtherComic() {
        val release = CountDownLatch(1)
        server.respond = { null.also { release.await() } }
        val player = fixture.newPlayer(source)
        waitFor("the request") { server.requests.isNotEmpty() }
        player.load(comic("pages"))
        assertShowsHalves(player)
        release.countDown()
    }
}
