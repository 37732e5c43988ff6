<?xml version="1.0" encoding="utf-8"?>
<dev.macf.MacfView xmlns:android="http://schemas.android.com/apk/res/android"
    xmlns:app="http://schemas.android.com/apk/res-auto"
    android:layout_width="40px"
    android:layout_height="wrap_content"
    app:macf_asset="pages.macf"
    app:macf_fit="height"
    app:macf_muted="true"
    app:macf_paused="true"
    app:macf_repeats="true"
    app:macf_usesSurfaceView="true"
    app:macf_zoomGestures="false" />
