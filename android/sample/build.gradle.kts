plugins {
    alias(libs.plugins.android.application)
    alias(libs.plugins.compose.compiler)
}

android {
    namespace = "dev.macf.sample"
    compileSdk = libs.versions.compile.sdk.get().toInt()

    defaultConfig {
        minSdk = libs.versions.min.sdk.get().toInt()
        targetSdk = libs.versions.compile.sdk.get().toInt()
        versionCode = 1
        versionName = project.version.toString()
        // JNA comes for more ABIs than macf does.
        ndk { abiFilters += listOf("arm64-v8a", "armeabi-v7a", "x86_64") }
    }

    buildTypes.named("release") {
        isMinifyEnabled = true
        proguardFiles(getDefaultProguardFile("proguard-android-optimize.txt"))
        // So that the shrunk app can be installed and tried.
        signingConfig = signingConfigs.getByName("debug")
    }

    compileOptions {
        sourceCompatibility = JavaVersion.VERSION_11
        targetCompatibility = JavaVersion.VERSION_11
    }

    buildFeatures { compose = true }

    sourceSets.named("main") { assets.directories += "../generated/assets" }

    // A comic is read at offsets, which is slow in a compressed asset.
    androidResources { noCompress += "macf" }
}

// The Robolectric tests run in the Maven build.
androidComponents {
    beforeVariants { variant -> variant.hostTests.values.forEach { it.enable = false } }
}

dependencies {
    implementation(project(":macf-compose"))
    implementation(libs.activity.compose)
}
