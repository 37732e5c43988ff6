package dev.macf

import androidx.test.ext.junit.runners.AndroidJUnit4
import org.junit.After
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.shadow.api.Shadow
import org.robolectric.util.ReflectionHelpers
import java.io.File
import java.io.IOException
import java.io.RandomAccessFile

@RunWith(AndroidJUnit4::class)
class PipeTest {
    @get:Rule val fixture = PlayerFixture()

    @After
    fun restoreProvider() {
        ComicProvider.onPipe = {}
    }

    @Test
    fun aProvidersPipeIsReadAsAStream() {
        // Robolectric's pipe is a file. A real one has no size.
        ComicProvider.onPipe = { pipe ->
            val shadow = Shadow.extract<Any>(pipe)
            val sizeless = object : RandomAccessFile(ReflectionHelpers.getField<File>(shadow, "origFile"), "r") {
                override fun length(): Long = throw IOException("illegal seek")
            }
            ReflectionHelpers.getField<RandomAccessFile>(shadow, "file").close()
            ReflectionHelpers.setField(shadow, "file", sizeless)
        }
        fixture.assertReadsAsAStream(ComicProvider.source("pipe"))
    }
}
