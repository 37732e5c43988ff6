name: Android

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - uses: gradle/actions/setup-gradle@v5
        with:
          gradle-version: 9.6.1
      - uses: Swatinem/rust-cache@v2
      - name: Build the libraries and the sample app
        run: ANDROID_NDK_HOME="$ANDROID_NDK_LATEST_HOME" ANDROID_NDK_ROOT="$ANDROID_NDK_LATEST_HOME" cargo xtask android
      - uses: actions/upload-artifact@v4
        with:
          name: libraries-and-sample
          path: |
            android/build/repository
            android/sample/build/outputs/apk/release/*.apk
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: generated
          path: android/generated
          if-no-files-found: error
          retention-days: 1

  emulator:
    needs: build
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        api: [26, 35]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - uses: gradle/actions/setup-gradle@v5
        with:
          gradle-version: 9.6.1
      - uses: actions/download-artifact@v4
        with:
          name: generated
          path: android/generated
      - name: Let the emulator use KVM
        run: sudo chmod a+rw /dev/kvm
      - name: Run the instrumented tests
        uses: reactivecircus/android-emulator-runner@v2
        with:
          api-level: ${{ matrix.api }}
          arch: x86_64
          target: google_apis
          emulator-port: 5554
          # With animations off, the library would turn on reduced motion.
          disable-animations: false
          # The action runs each line in a shell of its own, so this is folded into one.
          script: >-
            gradle --project-dir android :macf:connectedDebugAndroidTest
            -Pandroid.testInstrumentationRunnerArguments.consolePort=5554
            -Pandroid.testInstrumentationRunnerArguments.consoleToken="$(cat ~/.emulator_console_auth_token)"
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: reports-api-${{ matrix.api }}
          path: |
            android/macf/build/reports/androidTests
            android/macf/build/outputs/androidTest-results
