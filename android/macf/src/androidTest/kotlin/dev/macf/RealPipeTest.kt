package dev.macf

import androidx.test.ext.junit.runners.AndroidJUnit4
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith

@RunWith(AndroidJUnit4::class)
class RealPipeTest {
    @get:Rule val fixture = PlayerFixture()

    @Test
    fun aProvidersPipeIsReadAsAStream() = fixture.assertReadsAsAStream(ComicProvider.source("pipe"))
}
