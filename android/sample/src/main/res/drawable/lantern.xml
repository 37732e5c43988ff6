<?xml version="1.0" encoding="utf-8"?>
<vector xmlns:android="http://schemas.android.com/apk/res/android"
    android:width="48dp"
    android:height="48dp"
    android:viewportWidth="48"
    android:viewportHeight="48">
    <path android:fillColor="#1b2340" android:pathData="M0,0h48v48h-48z" />
    <path android:fillColor="#ffc857" android:pathData="M17,17h14l2,18h-18z" />
    <path android:fillColor="#8a6a3b" android:pathData="M20,12h8l4,5h-16zM14,35h20v4h-20z" />
    <path android:pathData="M20,12a4,4 0 0 1 8,0" android:strokeColor="#8a6a3b" android:strokeWidth="1.5" />
</vector>
