package dev.macf

import android.graphics.Color
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.ErrorKind
import dev.macf.core.Sensor
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import java.io.File
import java.util.concurrent.CopyOnWriteArrayList

@RunWith(AndroidJUnit4::class)
class ErrorTest {
    @get:Rule val fixture = PlayerFixture()

    private fun assertFails(kind: ErrorKind, naming: String = "") {
        val error = fixture.events.takeError()
        assertEquals(error.message, kind, error.kind)
        assertTrue(error.message, naming in error.message)
    }

    @Test
    fun whatCannotBeReadIsNamedAndThePlayerGoesOn() {
        val player = fixture.newPlayer()
        val sources = mapOf(
            "nowhere.macf" to comic("nowhere"),
            "gone.macf" to MacfSource.file(File(fixture.folder, "gone.macf")),
            "comics/lost" to ComicProvider.source("lost"),
            "not for you" to ComicProvider.source("private"),
        )
        for ((naming, source) in sources) {
            player.load(source)
            assertFails(ErrorKind.IO, naming)
        }
        player.load(comic("pages"))
        assertShowsHalves(player)
    }

    @Test
    fun anotherKindOfFile() {
        fixture.newPlayer(MacfSource.bytes("<!DOCTYPE html><title>Not found</title>".toByteArray()))
        assertFails(ErrorKind.NOT_MACF)
    }

    @Test
    fun aComicThatIsCutShort() {
        val player = fixture.newPlayer(MacfSource.bytes(bytesOf("pages").copyOf(200)))
        assertFails(ErrorKind.INVALID)
        assertTrue(player.trySnapshot(1, 1).isFailure)
    }

    @Test
    fun aDamagedPictureIsLeftOut() {
        val damaged = String(bytesOf("pages")).replace(Regex("\"[0-9a-f]{32}\""), "\"${"0".repeat(32)}\"")
        val player = fixture.newPlayer(MacfSource.bytes(damaged.toByteArray()))
        assertColour(Color.BLUE, player.picture().getPixel(10, 10))
        waitFor("the report") { "red" in fixture.events.failedAssets }
    }

    @Test
    fun aPictureOverTheAppsLimitIsRefused() {
        val player = fixture.newPlayer().apply { options.mostResourceBytes = 10 }
        player.load(comic("stored"))
        assertColour(Color.BLUE, player.picture().getPixel(20, 10))
        assertFails(ErrorKind.LIMIT, "green.svg")
    }

    @Test
    fun aBadCallIsReportedAndChangesNothing() {
        val player = fixture.newPlayer(comic("pages"))
        player.goToMovie("sequel")
        assertFails(ErrorKind.ARGUMENT, "sequel")
        player.restore("page 3")
        assertFails(ErrorKind.ARGUMENT)
        player.setReading(Sensor.ROTATION, 1.0)
        assertFails(ErrorKind.ARGUMENT, "rotation")
        assertShowsHalves(player)
    }

    @Test
    fun anImpossibleSnapshotFailsByItself() {
        val player = fixture.newPlayer(comic("pages"))
        fun kindOf(width: Int, height: Int) =
            (player.trySnapshot(width, height).exceptionOrNull() as MacfException).kind
        assertEquals(ErrorKind.ARGUMENT, kindOf(0, 10))
        assertEquals(ErrorKind.ARGUMENT, kindOf(10, -1))
        assertEquals(ErrorKind.LIMIT, kindOf(100_000, 100_000))
        assertShowsHalves(player)
    }

    @Test
    fun errorsAreLogged() {
        val (usual, lines) = MacfLog.sink to CopyOnWriteArrayList<String>()
        MacfLog.sink = MacfLog.Sink { level, text -> lines += "$level $text" }
        try {
            fixture.newPlayer(comic("nowhere"))
            val error = fixture.events.takeError()
            assertTrue("$lines", "ERROR ${error.message}" in lines)
        } finally {
            MacfLog.sink = usual
        }
    }
}
