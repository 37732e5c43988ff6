# What an app's manifest would keep, and what the test reads. Nothing of the library's belongs here.
-keep class shrunk.Reader { <init>(); public <fields>; }

# Annotations that the compilers and AndroidX add. Gradle would hand R8 their libraries.
-dontwarn androidx.compose.runtime.internal.StabilityInferred
-dontwarn androidx.annotation.**
-dontwarn org.jetbrains.annotations.**
