<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android">

    <!-- Internet and location are the app's to ask for. -->
    <uses-permission android:name="android.permission.VIBRATE" />
</manifest>
