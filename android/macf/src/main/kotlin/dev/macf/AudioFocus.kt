package dev.macf

import android.content.Context
import android.media.AudioAttributes
import android.media.AudioFocusRequest
import android.media.AudioManager
import android.os.Handler

/** What happens to other apps' sound while a comic has some. */
public enum class AudioPolicy {
    /** It continues as it is. */
    MIX,

    /** It is turned down. */
    DUCK,

    /** It is paused, and may resume afterwards. */
    INTERRUPT,
}

/** Holds the audio focus while a comic is heard. [onSilenced] tells when another app has it. */
internal class AudioFocus(context: Context, private val handler: Handler, private val onSilenced: (Boolean) -> Unit) {
    private val manager: AudioManager? = context.getSystemService(AudioManager::class.java)
    private var held: AudioPolicy = AudioPolicy.MIX
    private var request: AudioFocusRequest? = null
    private val release: Runnable = Runnable { acquire(AudioPolicy.MIX) }

    /** Call it on the handler's thread. With [lingers], a short gap between two sounds keeps the focus. */
    fun setPolicy(policy: AudioPolicy, lingers: Boolean = false) {
        handler.removeCallbacks(release)
        if (lingers && policy == AudioPolicy.MIX && held != policy) {
            handler.postDelayed(release, LINGER_MILLISECONDS)
        } else {
            acquire(policy)
        }
    }

    private fun acquire(policy: AudioPolicy) {
        val manager = manager?.takeIf { policy != held } ?: return
        request?.let(manager::abandonAudioFocusRequest)
        held = policy
        request =
            when (policy) {
                AudioPolicy.MIX -> null
                AudioPolicy.DUCK -> requestFor(AudioManager.AUDIOFOCUS_GAIN_TRANSIENT_MAY_DUCK)
                AudioPolicy.INTERRUPT -> requestFor(AudioManager.AUDIOFOCUS_GAIN_TRANSIENT)
            }
        val result = request?.let(manager::requestAudioFocus)
        onSilenced(result != null && result != AudioManager.AUDIOFOCUS_REQUEST_GRANTED)
    }

    /** The system turns us down by itself when another app asks for that. */
    private fun requestFor(gain: Int): AudioFocusRequest = AudioFocusRequest
        .Builder(gain)
        .setAudioAttributes(AudioAttributes.Builder().setUsage(AudioAttributes.USAGE_MEDIA).build())
        .setAcceptsDelayedFocusGain(true)
        .setOnAudioFocusChangeListener({ onSilenced(request != null && it in LOSSES) }, handler)
        .build()

    private companion object {
        const val LINGER_MILLISECONDS: Long = 2_000
        val LOSSES: Set<Int> = setOf(AudioManager.AUDIOFOCUS_LOSS, AudioManager.AUDIOFOCUS_LOSS_TRANSIENT)
    }
}
