<?xml version="1.0" encoding="utf-8"?>
<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android"
    xmlns:app="http://schemas.android.com/apk/res-auto"
    android:layout_width="match_parent"
    android:layout_height="match_parent">

    <dev.macf.MacfView
        android:layout_width="40px"
        android:layout_height="wrap_content"
        app:macf_asset="v1/stored/comics/api.macf"
        app:macf_fit="contain"
        app:macf_muted="true"
        app:macf_paused="true"
        app:macf_repeats="true"
        app:macf_usesSurfaceView="true"
        app:macf_zoomGestures="false" />

    <!-- No client makes a request for this scheme. -->
    <dev.macf.MacfView
        android:layout_width="1px"
        android:layout_height="1px"
        app:macf_fit="cover"
        app:macf_url="none:comic" />

    <dev.macf.MacfView android:layout_width="1px" android:layout_height="1px" app:macf_fit="fill" />

    <dev.macf.MacfView android:layout_width="1px" android:layout_height="1px" app:macf_fit="width" />

    <dev.macf.MacfView android:layout_width="1px" android:layout_height="1px" app:macf_fit="height" />

    <dev.macf.MacfView android:layout_width="1px" android:layout_height="1px" app:macf_fit="unscaled" />
</LinearLayout>
