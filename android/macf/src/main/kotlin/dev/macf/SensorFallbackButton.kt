package dev.macf

import android.view.Gravity
import android.view.View
import android.widget.Button
import android.widget.FrameLayout
import android.widget.PopupMenu
import dev.macf.core.ArmedTrack

/** The default [WayOn]: one button at the bottom of the view, which opens a menu if there is a choice. */
internal class SensorFallbackButton(private val view: MacfView) : WayOn {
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
        setOnClickListener { if (tracks.size == 1) view.player.fire(tracks.single()) else showMenu(this) }
        val size = FrameLayout.LayoutParams.WRAP_CONTENT
        val layout = FrameLayout.LayoutParams(size, size, Gravity.BOTTOM or Gravity.CENTER_HORIZONTAL)
        layout.bottomMargin = (MARGIN_DP * resources.displayMetrics.density).toInt()
        view.addView(this, layout)
    }

    private fun showMenu(anchor: View) {
        val popup = PopupMenu(view.context, anchor)
        menu = popup
        for (fallback in view.player.sensorFallbacks) {
            popup.menu.add(view.resources.format(fallback.name)).setOnMenuItemClickListener {
                view.player.fire(fallback.track)
                true
            }
        }
        popup.show()
    }

    private companion object {
        const val MARGIN_DP: Int = 24
    }
}
