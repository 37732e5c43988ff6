pluginManagement {
    repositories {
        google()
        mavenCentral()
        gradlePluginPortal()
    }
}

dependencyResolutionManagement {
    repositoriesMode = RepositoriesMode.FAIL_ON_PROJECT_REPOS
    repositories {
        google()
        mavenCentral()
    }
}

check(file("generated/jniLibs").isDirectory) {
    "Run `cargo xtask android` first. It writes the Rust libraries and their Kotlin to android/generated."
}

rootProject.name = "macf-android"

include(":macf", ":macf-compose", ":sample")
