plugins {
    alias(libs.plugins.android.library)
    `maven-publish`
}

description = "A player for interactive, animated comics in the ITU-T T.621 format (MACF)"

android {
    namespace = "dev.macf"
    compileSdk = libs.versions.compile.sdk.get().toInt()

    defaultConfig {
        minSdk = libs.versions.min.sdk.get().toInt()
        // Otherwise an app would have to compile against an SDK as new as ours.
        aarMetadata { minCompileSdk = libs.versions.min.sdk.get().toInt() }
        consumerProguardFiles("consumer-rules.pro")
        testInstrumentationRunner = "androidx.test.runner.AndroidJUnitRunner"
    }

    // Kotlin takes its JVM target from this.
    compileOptions {
        sourceCompatibility = JavaVersion.VERSION_11
        targetCompatibility = JavaVersion.VERSION_11
    }

    sourceSets.named("main") {
        kotlin.directories += "../generated/bindings"
        jniLibs.directories += "../generated/jniLibs"
    }
    sourceSets.named("androidTest") {
        kotlin.directories += "src/sharedTest/kotlin"
        assets.directories += "../generated/test-assets"
    }

    // A test reads this comic in place, and the others compressed.
    androidResources { noCompress += "stored.macf" }

    testOptions { targetSdk = libs.versions.compile.sdk.get().toInt() }

    publishing { singleVariant("release") { withSourcesJar() } }
}

// The Robolectric tests run in the Maven build, which gives them one app with all three modules in it.
androidComponents {
    beforeVariants { variant -> variant.hostTests.values.forEach { it.enable = false } }
}

dependencies {
    // Only JNA's AAR has its native half for Android.
    implementation(variantOf(libs.jna) { artifactType("aar") })
    implementation(libs.customview)
    androidTestImplementation(libs.bundles.tests)
}
