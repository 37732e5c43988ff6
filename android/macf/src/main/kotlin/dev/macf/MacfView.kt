package dev.macf

import android.annotation.SuppressLint
import android.content.Context
import android.content.res.Configuration
import android.os.Bundle
import android.os.Parcelable
import android.util.AttributeSet
import android.view.MotionEvent
import android.view.View
import android.widget.FrameLayout
import dev.macf.core.ArmedTrack
import dev.macf.core.Fit
import dev.macf.core.Sensor
import dev.macf.core.Stage
import kotlin.math.roundToInt

/**
 * Shows a comic, and gives it the reader's touches.
 *
 * A side that is `wrap_content` follows the shape of the stage. With an id, the view keeps the reader's place in its
 * saved state. A tap that the comic has no use for goes to the view's click listener.
 */
public class MacfView
@JvmOverloads
constructor(
    context: Context,
    attributes: AttributeSet? = null,
    defaultStyle: Int = 0,
) : FrameLayout(context, attributes, defaultStyle) {
    private val lookout: Lookout? = if (isInEditMode) null else Lookout(this) { tellSurroundings() }
    private val touches: Touches = Touches(this) { player.driver.send(it) }
    private val narration: Narration = Narration(context) { player.fire(it) }
    private var screen: View? = null
    private var target: Target? = null
    private var offered: List<ArmedTrack> = emptyList()
    private val bookmark: Bookmark = Bookmark()
    private var isTouchForComic: Boolean = false

    /** It is kept while the next comic opens, so that a row of a list doesn't collapse meanwhile. */
    private var shape: Stage? = null
    private val listener: MacfListener =
        object : MacfListener {
            override fun onStage(stage: Stage): Unit = requestLayout()

            override fun onArmedTracks(tracks: List<ArmedTrack>): Unit = showControls()

            override fun onMissingSensors(sensors: Map<Sensor, SensorProblem>): Unit = showControls()
        }

    /**
     * The view's own player needs no closing. Set one of yours to keep it beyond the view, as in a ViewModel. A
     * player can be in one view at a time.
     */
    public var player: MacfPlayer = MacfPlayer(context).apply { driver.restsWhenDetached = true }
        set(value) {
            if (value === field) return
            disconnect()
            clear()
            field = value
            if (isAttachedToWindow) connect()
        }

    /** What offers a way on when a sensor is missing. The default is a plain button, and `null` offers nothing. */
    public var wayOn: WayOn? = WayOnButton(this)
        set(value) {
            field?.offer(emptyList())
            field = value
            value?.offer(offered)
        }

    /** Whether to draw to a `SurfaceView`, which costs less than the default `TextureView`, but is opaque. */
    public var usesSurfaceView: Boolean = false
        set(value) {
            if (value == field) return
            field = value
            replaceScreen()
        }

    init {
        addView(narration)
        if (!isInEditMode) {
            replaceScreen()
            read(attributes, defaultStyle)
        }
    }

    /** Loads a comic into the [player], and opens it where this view's saved state left it, if that was in it. */
    public fun load(source: MacfSource?): Unit = player.load(source, bookmark.take(source, player))

    private fun read(attributes: AttributeSet?, defaultStyle: Int) {
        val values = context.obtainStyledAttributes(attributes, R.styleable.MacfView, defaultStyle, 0)
        player.fit = Fit.entries.getOrElse(values.getInt(R.styleable.MacfView_macf_fit, 0)) { Fit.CONTAIN }
        player.repeats = values.getBoolean(R.styleable.MacfView_macf_repeats, false)
        player.isMuted = values.getBoolean(R.styleable.MacfView_macf_muted, false)
        player.zoomGestures = values.getBoolean(R.styleable.MacfView_macf_zoomGestures, true)
        if (values.getBoolean(R.styleable.MacfView_macf_paused, false)) player.pause()
        usesSurfaceView = values.getBoolean(R.styleable.MacfView_macf_usesSurfaceView, false)
        val asset = values.getString(R.styleable.MacfView_macf_asset)?.let(MacfSource::asset)
        val url = values.getString(R.styleable.MacfView_macf_url)?.let { MacfSource.url(it) }
        values.recycle()
        (asset ?: url)?.let(::load)
    }

    /** A new surface is blank, so a recycled row never shows its last comic. */
    internal fun clear() {
        if (target != null) replaceScreen()
    }

    private fun replaceScreen() {
        screen?.let(::removeView)
        show(null)
        screen = if (usesSurfaceView) SurfaceScreen(context, ::show) else TextureScreen(context, ::show)
        addView(screen, 0)
    }

    private fun show(target: Target?) {
        this.target = target
        if (player.driver.view === this) player.driver.show(target)
    }

    private fun connect() {
        val driver = player.driver
        driver.view?.disconnect()
        driver.view = this
        driver.news.onTouched = touches::hear
        player.addListener(listener)
        driver.show(target)
        tellSurroundings()
        showControls()
        if (player.stage != shape) requestLayout()
    }

    private fun disconnect() {
        val driver = player.driver.takeIf { it.view === this } ?: return
        driver.show(null)
        driver.change { surroundings = surroundings.copy(isAttached = false, isVisible = false) }
        player.removeListener(listener)
        driver.view = null
        driver.news.onTouched = null
    }

    private fun tellSurroundings() {
        val seen = lookout?.surroundings ?: return
        player.driver.takeIf { it.view === this }?.change { surroundings = seen }
    }

    private fun showControls() {
        narration.show(player.descriptions, player.armedTracks)
        val stuck = player.armedTracks.filter { it.movesStory && it.sensor in player.missingSensors }
        val before = offered
        offered = stuck
        if (stuck.map { it.id } != before.map { it.id }) wayOn?.offer(stuck)
    }

    override fun onAttachedToWindow() {
        super.onAttachedToWindow()
        lookout?.start() ?: return
        connect()
    }

    override fun onDetachedFromWindow() {
        disconnect()
        lookout?.stop()
        super.onDetachedFromWindow()
    }

    override fun onVisibilityAggregated(isVisible: Boolean) {
        super.onVisibilityAggregated(isVisible)
        lookout?.look()
    }

    override fun onConfigurationChanged(configuration: Configuration) {
        super.onConfigurationChanged(configuration)
        lookout?.lookAtSystem()
    }

    // The reader may be back from granting a permission, or from turning location on.
    override fun onWindowFocusChanged(hasFocus: Boolean) {
        super.onWindowFocusChanged(hasFocus)
        if (hasFocus) player.refreshSensors()
    }

    // `Touches` performs the click, once the comic has passed it over.
    @SuppressLint("ClickableViewAccessibility")
    override fun onTouchEvent(event: MotionEvent): Boolean {
        // Only an open comic answers a touch, and the parents wait for that answer.
        if (event.actionMasked == MotionEvent.ACTION_DOWN) isTouchForComic = isEnabled && player.info != null
        if (!isTouchForComic) return super.onTouchEvent(event)
        event.offsetLocation(-paddingLeft.toFloat(), -paddingTop.toFloat())
        touches.take(event)
        event.offsetLocation(paddingLeft.toFloat(), paddingTop.toFloat())
        return true
    }

    override fun onMeasure(widthSpec: Int, heightSpec: Int) {
        val (across, down) = paddingLeft + paddingRight to paddingTop + paddingBottom
        shape = player.stage ?: shape.takeIf { player.source != null }
        val (stageWidth, stageHeight) = shape?.run { width to height } ?: (0f to 0f)
        val scale =
            when {
                stageWidth <= 0 || stageHeight <= 0 -> 0f
                isExact(widthSpec) -> (MeasureSpec.getSize(widthSpec) - across) / stageWidth
                isExact(heightSpec) -> (MeasureSpec.getSize(heightSpec) - down) / stageHeight
                else -> resources.displayMetrics.density
            }
        val width = resolveSize(maxOf((stageWidth * scale).roundToInt() + across, suggestedMinimumWidth), widthSpec)
        val height =
            resolveSize(maxOf((stageHeight * scale).roundToInt() + down, suggestedMinimumHeight), heightSpec)
        super.onMeasure(exactly(width), exactly(height))
    }

    override fun onSaveInstanceState(): Parcelable =
        bookmark.save(player).apply { putParcelable(PARENT, super.onSaveInstanceState()) }

    // The typed `getParcelable` came with API 33.
    @Suppress("DEPRECATION")
    override fun onRestoreInstanceState(state: Parcelable?) {
        if (state !is Bundle) return super.onRestoreInstanceState(state)
        super.onRestoreInstanceState(state.getParcelable(PARENT))
        bookmark.restore(state, player)
    }

    private companion object {
        const val PARENT: String = "parent"

        fun isExact(spec: Int): Boolean = MeasureSpec.getMode(spec) == MeasureSpec.EXACTLY

        fun exactly(size: Int): Int = MeasureSpec.makeMeasureSpec(size, MeasureSpec.EXACTLY)
    }
}
