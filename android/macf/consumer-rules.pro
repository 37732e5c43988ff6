# JNA's native half finds its Java half by name. It also names desktop classes that it never loads on Android.
-keep class com.sun.jna.* { *; }
-dontwarn java.awt.**

# JNA lays a structure out from its fields and its FieldOrder, and finds a callback's method, by reflection.
-keepattributes RuntimeVisibleAnnotations
-keep class dev.macf.core.** extends com.sun.jna.Structure { <fields>; <init>(...); }
-keep class dev.macf.core.** implements com.sun.jna.Callback { *** callback(...); }

# The Rust library's functions are bound by name, through JNA and through JNI.
-keepclasseswithmembers,includedescriptorclasses class dev.macf.core.** { native <methods>; }
-keep class dev.macf.Jni { native <methods>; }
