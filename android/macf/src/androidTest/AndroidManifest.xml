<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android">

    <uses-permission android:name="android.permission.INTERNET" />
    <uses-permission android:name="android.permission.ACCESS_COARSE_LOCATION" />
    <uses-permission android:name="android.permission.ACCESS_FINE_LOCATION" />

    <!-- The tests' own server speaks plain HTTP. -->
    <application android:usesCleartextTraffic="true">
        <activity
            android:name="dev.macf.TestActivity"
            android:exported="false"
            android:theme="@android:style/Theme.Material.NoActionBar" />
        <provider
            android:name="dev.macf.ComicProvider"
            android:authorities="dev.macf.test.comics"
            android:exported="false" />
    </application>
</manifest>
