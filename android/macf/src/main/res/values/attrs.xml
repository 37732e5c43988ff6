<?xml version="1.0" encoding="utf-8"?>
<resources>
    <declare-styleable name="MacfView">
        <!-- The path of a comic in the app's assets. -->
        <attr name="macf_asset" format="string" />
        <!-- The http(s) URL of a comic. -->
        <attr name="macf_url" format="string" />
        <!-- In the order of dev.macf.core.Fit. -->
        <attr name="macf_fit" format="enum">
            <enum name="contain" value="0" />
            <enum name="cover" value="1" />
            <enum name="fill" value="2" />
            <enum name="width" value="3" />
            <enum name="height" value="4" />
            <enum name="unscaled" value="5" />
        </attr>
        <attr name="macf_paused" format="boolean" />
        <attr name="macf_repeats" format="boolean" />
        <attr name="macf_muted" format="boolean" />
        <attr name="macf_zoomGestures" format="boolean" />
        <attr name="macf_usesSurfaceView" format="boolean" />
    </declare-styleable>
</resources>
