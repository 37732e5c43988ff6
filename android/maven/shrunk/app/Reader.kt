package shrunk

import android.app.Activity
import android.graphics.Bitmap
import android.os.Bundle
import dev.macf.MacfException
import dev.macf.MacfListener
import dev.macf.MacfSource
import dev.macf.MacfView

/** The app that R8 shrinks together with the library. Its test sees only these fields. */
class Reader : Activity() {
    @JvmField val movies: MutableList<String> = mutableListOf()

    @JvmField val errors: MutableList<String> = mutableListOf()

    /** Taken once the second movie has begun. */
    @JvmField var picture: Bitmap? = null

    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        val view = MacfView(this)
        view.player.options.playsSound = false
        view.player.addListener(
            object : MacfListener {
                override fun onMovie(id: String) {
                    movies += id
                    if (movies.size != 2) return
                    view.player.seek(2.0)
                    view.player.snapshot(160, 90) { bitmap, error ->
                        picture = bitmap
                        error?.let(::onError)
                    }
                }

                override fun onError(error: MacfException) {
                    errors += error.message
                }
            },
        )
        view.load(MacfSource.asset("lantern.macf"))
        setContentView(view)
    }
}
