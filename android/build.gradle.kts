plugins {
    alias(libs.plugins.android.application) apply false
    alias(libs.plugins.android.library) apply false
    alias(libs.plugins.compose.compiler) apply false
}

val cargoManifest: String = providers.fileContents(layout.projectDirectory.file("../Cargo.toml")).asText.get()
val cargoVersion: String = cargoManifest.substringAfter("\nversion = \"").substringBefore('"')
val localRepository: Provider<Directory> = layout.buildDirectory.dir("repository")

subprojects {
    group = "dev.macf"
    version = cargoVersion

    pluginManager.withPlugin("maven-publish") {
        configure<PublishingExtension> {
            publications.register<MavenPublication>("release") {
                // The Android plugin makes this component late.
                afterEvaluate { from(components["release"]) }
                pom {
                    name = project.name
                    description = provider { project.description }
                    licenses {
                        license { name = "MIT" }
                        license { name = "Apache-2.0" }
                    }
                }
            }
            repositories.maven {
                name = "folder"
                url = uri(localRepository)
            }
            providers.gradleProperty("remoteUrl").orNull?.let { address ->
                repositories.maven {
                    // Gradle reads the properties remoteUsername and remotePassword for a repository of this name.
                    name = "remote"
                    url = uri(address)
                    credentials(PasswordCredentials::class)
                }
            }
        }
    }
}
