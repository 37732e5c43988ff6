package dev.macf

import android.media.AudioManager
import androidx.test.ext.junit.runners.AndroidJUnit4
import dev.macf.core.Gesture
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertNull
import org.junit.Assert.assertTrue
import org.junit.Rule
import org.junit.Test
import org.junit.runner.RunWith
import org.robolectric.Shadows.shadowOf
import org.robolectric.util.ReflectionHelpers

@RunWith(AndroidJUnit4::class)
class AudioFocusTest {
    @get:Rule val fixture = PlayerFixture()
    private val audio = shadowOf(app.getSystemService(AudioManager::class.java))
    private val request get() = audio.lastAudioFocusRequest?.audioFocusRequest
    private val isHeld get() = request != null && request !== audio.lastAbandonedAudioFocusRequest

    private fun startSound(policy: AudioPolicy?) {
        fixture.show("actions", "sound") { view ->
            view.player.options.playsSound = true
            view.player.volume = 0f
            policy?.let { view.player.audioPolicy = it }
        }
        assertNull(request)
        fixture.player.perform(Gesture.TAP, 50f, 50f)
        waitFor("the sound") { fixture.events.sounds == listOf("silence" to true) }
    }

    @Test
    fun byDefaultOtherAppsPlayOn() {
        startSound(null)
        assertNull(request)
    }

    @Test
    fun thePolicyDecidesTheKindOfFocus() {
        startSound(AudioPolicy.DUCK)
        assertEquals(AudioManager.AUDIOFOCUS_GAIN_TRANSIENT_MAY_DUCK, request?.focusGain)
        fixture.player.audioPolicy = AudioPolicy.INTERRUPT
        waitFor("the other kind") { isHeld && request?.focusGain == AudioManager.AUDIOFOCUS_GAIN_TRANSIENT }
        assertEquals(AudioManager.AUDIOFOCUS_GAIN_TRANSIENT_MAY_DUCK, audio.lastAbandonedAudioFocusRequest.focusGain)
    }

    @Test
    fun focusGoesAtOnceOnPauseMuteAndClose() {
        startSound(AudioPolicy.INTERRUPT)
        val player = fixture.player
        val steps =
            listOf(player::pause, player::play, { player.isMuted = true }, { player.isMuted = false }, player::close)
        for ((index, step) in steps.withIndex()) {
            step()
            waitFor("step $index", step = 0) { isHeld == (index % 2 == 1) }
        }
    }

    @Test
    fun focusOutlastsAShortGapBetweenSounds() {
        startSound(AudioPolicy.DUCK)
        fixture.player.perform(Gesture.SWIPE_LEFT, 50f, 50f)
        fixture.player.settle()
        assertEquals("silence" to false, fixture.events.sounds.last())
        assertTrue(isHeld)
        waitFor("the focus to go", step = 100) { !isHeld }
    }

    /** No test can hear the device, so this looks at the flag that mutes the core. */
    private fun isSilenced(): Boolean {
        val session = ReflectionHelpers.getField<Session>(fixture.player.driver, "session")
        return ReflectionHelpers.getField(session, "isSilenced")
    }

    @Test
    fun aCallSilencesTheComicUntilItEnds() {
        startSound(AudioPolicy.DUCK)
        val listener = audio.lastAudioFocusRequest.listener
        onRenderThread { listener.onAudioFocusChange(AudioManager.AUDIOFOCUS_LOSS_TRANSIENT) }
        fixture.player.settle()
        assertEquals(listOf(true, true, false), listOf(isSilenced(), isHeld, fixture.player.isMuted))
        onRenderThread { listener.onAudioFocusChange(AudioManager.AUDIOFOCUS_GAIN) }
        assertFalse(isSilenced())
    }

    @Test
    fun aRefusedRequestSilencesTheComic() {
        audio.setNextFocusRequestResponse(AudioManager.AUDIOFOCUS_REQUEST_DELAYED)
        startSound(AudioPolicy.INTERRUPT)
        assertTrue(isSilenced())
    }
}
