package dev.macf

import android.annotation.SuppressLint
import android.content.Context
import android.graphics.Rect
import android.graphics.RectF
import android.os.Bundle
import android.view.MotionEvent
import android.view.View
import android.view.accessibility.AccessibilityEvent
import android.view.accessibility.AccessibilityManager
import android.view.accessibility.AccessibilityNodeInfo
import android.view.accessibility.AccessibilityNodeInfo.AccessibilityAction
import android.view.accessibility.AccessibilityNodeProvider
import android.widget.Button
import android.widget.TextView
import dev.macf.core.ArmedTrack
import dev.macf.core.Bounds
import dev.macf.core.Description

/** An empty view over the picture, where a screen reader finds each description as text and each track as a button. */
@SuppressLint("ViewConstructor")
internal class Narration(context: Context, private val fire: (ArmedTrack) -> Unit) : View(context) {
    /** [key] is the same from frame to frame, so the reader's focus stays on something that moves. */
    private data class Node(val key: Any, val text: String, val bounds: Bounds, val track: ArmedTrack?)

    private val manager: AccessibilityManager? = context.getSystemService(AccessibilityManager::class.java)
    private var nodes: Map<Int, Node> = emptyMap()
    private var lastId: Int = 0
    private var focused: Int? = null
    private var hovered: Int? = null

    init {
        importantForAccessibility = IMPORTANT_FOR_ACCESSIBILITY_YES
    }

    fun show(descriptions: List<Description>, tracks: List<ArmedTrack>) {
        val texts =
            descriptions.groupBy { it.text }.let { alike ->
                descriptions.map { Node(it.text to alike.getValue(it.text).indexOf(it), it.text, it.bounds, null) }
            }
        val buttons = tracks.zip(resources.namesOf(tracks)) { track, name -> Node(track.id, name, track.bounds, track) }
        val ids = nodes.entries.associate { (id, node) -> node.key to id }
        nodes = (texts + buttons).associateBy { ids[it.key] ?: ++lastId }
        focused = focused?.takeIf { it in nodes }
        announce(AccessibilityNodeProvider.HOST_VIEW_ID, AccessibilityEvent.TYPE_WINDOW_CONTENT_CHANGED)
    }

    /** Explore by touch: the smallest thing under the finger is read. */
    override fun dispatchHoverEvent(event: MotionEvent): Boolean {
        if (manager?.isTouchExplorationEnabled != true) return super.dispatchHoverEvent(event)
        val isOver = { node: Node -> areaOf(node).contains(event.x.toInt(), event.y.toInt()) }
        val under = nodes.filterValues { event.action != MotionEvent.ACTION_HOVER_EXIT && isOver(it) }
        val id = under.minByOrNull { (_, node) -> areaOf(node).run { width().toLong() * height() } }?.key
        val before = hovered
        hovered = id
        if (id != before) {
            id?.let { announce(it, AccessibilityEvent.TYPE_VIEW_HOVER_ENTER) }
            before?.let { announce(it, AccessibilityEvent.TYPE_VIEW_HOVER_EXIT) }
        }
        return id != null || before != null
    }

    override fun getAccessibilityNodeProvider(): AccessibilityNodeProvider = provider

    /** What has no place of its own, such as a track on a sound, has the whole view. */
    private fun areaOf(node: Node): Rect {
        val (x, y, wide, high) = node.bounds
        val area = Rect().also { RectF(x, y, x + wide, y + high).roundOut(it) }
        return if (area.isEmpty) Rect(0, 0, width, height) else area
    }

    // The constructors that replace `obtain` came with API 30.
    @Suppress("DEPRECATION")
    private fun announce(id: Int, type: Int) {
        if (manager?.isEnabled != true) return
        val event = AccessibilityEvent.obtain(type)
        event.packageName = context.packageName
        event.setSource(this, id)
        nodes[id]?.let { event.text.add(it.text) }
        if (type == AccessibilityEvent.TYPE_WINDOW_CONTENT_CHANGED) {
            event.contentChangeTypes = AccessibilityEvent.CONTENT_CHANGE_TYPE_SUBTREE
        }
        parent?.requestSendAccessibilityEvent(this, event)
    }

    @Suppress("DEPRECATION")
    private fun describe(id: Int): AccessibilityNodeInfo? {
        if (id == AccessibilityNodeProvider.HOST_VIEW_ID) {
            val info = AccessibilityNodeInfo.obtain(this).also(::onInitializeAccessibilityNodeInfo)
            return info.also { nodes.keys.forEach { child -> info.addChild(this, child) } }
        }
        val node = nodes[id] ?: return null
        val (left, top) = IntArray(2).also(::getLocationOnScreen)
        val info = AccessibilityNodeInfo.obtain(this, id)
        info.setParent(this)
        info.packageName = context.packageName
        info.className = (if (node.track == null) TextView::class.java else Button::class.java).name
        info.text = node.text
        info.setBoundsInScreen(areaOf(node).apply { offset(left, top) })
        info.isVisibleToUser = isShown
        info.isEnabled = true
        info.isFocusable = true
        info.isAccessibilityFocused = id == focused
        info.addAction(if (id == focused) UNFOCUS else AccessibilityAction.ACTION_ACCESSIBILITY_FOCUS)
        info.isClickable = node.track != null
        if (node.track != null) info.addAction(AccessibilityAction.ACTION_CLICK)
        return info
    }

    private fun act(id: Int, action: Int): Boolean {
        val node = nodes[id] ?: return false
        if (action == AccessibilityNodeInfo.ACTION_CLICK && node.track != null) {
            announce(id, AccessibilityEvent.TYPE_VIEW_CLICKED)
            fire(node.track)
            return true
        }
        val gains = action == AccessibilityNodeInfo.ACTION_ACCESSIBILITY_FOCUS && id != focused
        val loses = action == AccessibilityNodeInfo.ACTION_CLEAR_ACCESSIBILITY_FOCUS && id == focused
        if (!gains && !loses) return false
        focused?.let { announce(it, AccessibilityEvent.TYPE_VIEW_ACCESSIBILITY_FOCUS_CLEARED) }
        focused = id.takeIf { gains }
        if (gains) announce(id, AccessibilityEvent.TYPE_VIEW_ACCESSIBILITY_FOCUSED)
        invalidate()
        return true
    }

    private val provider: AccessibilityNodeProvider =
        object : AccessibilityNodeProvider() {
            override fun createAccessibilityNodeInfo(id: Int): AccessibilityNodeInfo? = describe(id)

            override fun findFocus(focus: Int): AccessibilityNodeInfo? =
                focused?.takeIf { focus == AccessibilityNodeInfo.FOCUS_ACCESSIBILITY }?.let(::describe)

            override fun performAction(id: Int, action: Int, arguments: Bundle?): Boolean =
                if (id == HOST_VIEW_ID) performAccessibilityAction(action, arguments) else act(id, action)
        }

    private companion object {
        val UNFOCUS: AccessibilityAction = AccessibilityAction.ACTION_CLEAR_ACCESSIBILITY_FOCUS
    }
}
