name: iOS

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # They come with Xcode 16 and Xcode 26.
        runner: [macos-15, macos-26]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ matrix.runner }}
      - name: Build the XCFramework
        run: cargo xtask ios
      - name: Run the view tests in a simulator
        working-directory: ios
        run: |
          # The newest iPhone that this Xcode has an SDK for.
          sdk="$(xcrun --sdk iphonesimulator --show-sdk-version)"
          iphone="$(xcrun simctl list devices available --json | jq -er --arg sdk "$sdk" '
            [.devices | to_entries[]
              | (.key | capture("iOS-(?<number>.+)").number | split("-") | map(tonumber)) as $version
              | select($version[:2] <= ($sdk | split(".") | map(tonumber)))
              | .value[] | select(.name | startswith("iPhone")) | {$version, udid}]
            | max_by(.version).udid // error("no iPhone simulator is installed")')"
          xcodebuild test -scheme Macf -destination "platform=iOS Simulator,id=$iphone" \
            -only-testing:MacfViewTests -test-timeouts-enabled YES -resultBundlePath "$RUNNER_TEMP/tests.xcresult"
      - name: Build the sample app for devices
        working-directory: ios/Sample
        run: |
          brew install xcodegen
          xcodegen
          xcodebuild build -project Reader.xcodeproj -scheme Reader -configuration Release \
            -destination generic/platform=iOS CODE_SIGNING_ALLOWED=NO
      - uses: actions/upload-artifact@v4
        with:
          name: generated-${{ matrix.runner }}
          path: ios/Generated
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: results-${{ matrix.runner }}
          path: ${{ runner.temp }}/tests.xcresult
