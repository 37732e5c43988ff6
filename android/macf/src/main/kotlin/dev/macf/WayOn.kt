package dev.macf

import android.view.Gravity
import android.view.View
import android.widget.Button
import android.widget.FrameLayout
import android.widget.PopupMenu
import dev.macf.core.ArmedTrack

/** Offers the reader a way on where the story waits for a sensor that can't be read. */
public fun interface WayOn {
    /** Called on the main thread when [tracks] changes. Offer to [MacfPlayer.fire] each; with none, offer nothing. */
    public fun offer(tracks: List<ArmedTrack>)
}

/** The plain way on: one button at the foot of the view, which opens a menu if there is a choice. */
internal class WayOnButton(private val view: MacfView) : WayOn {
    private var tracks: List<ArmedTrack> = emptyList()
    private var menu: PopupMenu? = null
    private val button: Lazy<Button> = lazy(::addButton)

    override fun offer(tracks: List<ArmedTrack>) {
        this.tracks = tracks
        menu?.dismiss()
        if (tracks.isEmpty() && !button.isInitialized()) return
        button.value.visibility = if (tracks.isEmpty()) View.GONE else View.VISIBLE
    }

    private fun addButton(): Button = Button(view.context).apply {
        setText(R.string.macf_go_on)
        setOnClickListener { tracks.singleOrNull()?.let(view.player::fire) ?: showMenu(this) }
        val size = FrameLayout.LayoutParams.WRAP_CONTENT
        val layout = FrameLayout.LayoutParams(size, size, Gravity.BOTTOM or Gravity.CENTER_HORIZONTAL)
        layout.bottomMargin = (MARGIN_DP * resources.displayMetrics.density).toInt()
        view.addView(this, layout)
    }

    private fun showMenu(anchor: View) {
        val popup = PopupMenu(view.context, anchor).also { menu = it }
        for ((track, name) in tracks.zip(view.resources.namesOf(tracks))) {
            popup.menu.add(name).setOnMenuItemClickListener {
                view.player.fire(track)
                true
            }
        }
        popup.show()
    }

    private companion object {
        const val MARGIN_DP: Int = 24
    }
}
