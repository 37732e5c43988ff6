package dev.macf

import android.graphics.Color
import android.net.Uri
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.ErrorKind
import org.junit.Assert.assertEquals
import org.junit.Assert.assertThrows
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import java.io.File
import java.io.FileNotFoundException

@RunWith(AndroidJUnit4::class)
class SourceTest {
    @get:Rule val fixture = PlayerFixture()

    private fun file() = File(fixture.folder, "a comic.macf").apply { writeBytes(bytesOf("pages")) }

    /** What is read in place makes no copy, and so has no progress to tell. */
    private fun assertReadsInPlace(source: MacfSource) {
        assertShowsHalves(fixture.newPlayer(source))
        assertTrue(fixture.events.progress.isEmpty())
    }

    @Test
    fun aStoredAsset() {
        // The build leaves this one uncompressed, or this would throw.
        app.assets.openFd("stored.macf").close()
        assertColour(Color.GREEN, fixture.newPlayer(comic("stored")).picture().getPixel(20, 10))
        assertTrue(fixture.events.progress.isEmpty())
    }

    @Test
    fun aCompressedAsset() {
        assertThrows(FileNotFoundException::class.java) { app.assets.openFd("pages.macf") }
        fixture.assertReadsAsAStream(comic("pages"))
    }

    @Test
    fun aFile() = assertReadsInPlace(MacfSource.file(file()))

    @Test
    fun aFileUri() = assertReadsInPlace(MacfSource.uri(Uri.fromFile(file())))

    @Test
    fun bytes() = assertReadsInPlace(MacfSource.bytes(bytesOf("pages")))

    @Test
    fun aProvidersFile() = assertReadsInPlace(ComicProvider.source("file"))

    @Test
    fun aPartOfAProvidersFile() = assertReadsInPlace(ComicProvider.source("part"))

    @Test
    fun theLastOfManyLoadsCounts() {
        val player = fixture.newPlayer()
        onMain { listOf("lantern", "stored", "actions", "pages").forEach { player.load(comic(it)) } }
        assertShowsHalves(player)
        assertEquals(listOf("Pages"), fixture.events.opened.map { it.name })
    }

    @Test
    fun nullEmptiesThePlayer() {
        val player = fixture.newPlayer(comic("actions")).apply { goToMovie("door") }
        player.settle()
        assertEquals(1, player.armedTracks.size)
        player.load(null)
        assertEquals(ErrorKind.ARGUMENT, (player.trySnapshot(1, 1).exceptionOrNull() as MacfException).kind)
        assertEquals(listOf(null, null, null), listOf(player.info, player.status, player.position))
        assertTrue(player.armedTracks.isEmpty())
    }
}
