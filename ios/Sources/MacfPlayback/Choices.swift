import MacfCore

/// What the app has set on a player. It outlasts a comic.
struct Choices: Equatable {
    var isPaused: Bool = false
    var fit: MacfFit = .contain
    var alignmentX: Float = 0.5
    var alignmentY: Float = 0.5
    var zoomGestures: Bool = true
    var speed: Double = 1
    var repeats: Bool = false
    var volume: Float = 1
    var isMuted: Bool = false
    var frameRateLimit: Int = 0
    var reducesMotion: Bool?
    var audioPolicy: MacfAudioPolicy = .mix
    var vibrates: Bool = true

    func settings(in surroundings: Surroundings, isPaused: Bool, isSilenced: Bool) -> NativeSettings {
        NativeSettings(
            isPaused: isPaused, isVisible: surroundings.isVisible, fit: fit, alignmentX: alignmentX,
            alignmentY: alignmentY, zoomGestures: zoomGestures, speed: speed, repeats: repeats, volume: volume,
            isMuted: isMuted || isSilenced, reducesMotion: reducesMotion ?? surroundings.reducesMotion,
            frameRateLimit: Int32(clamping: frameRateLimit), density: surroundings.scale,
            displayRotation: surroundings.rotation)
    }
}

extension MacfPlayer {
    /// How the stage is scaled to the view.
    public var fit: MacfFit {
        get { driver.choices.fit }
        set { choose { $0.fit = newValue } }
    }

    /// Where the stage lies when it doesn't fill the view, or overflows it: 0 is left and 1 is right.
    public var alignmentX: Float {
        get { driver.choices.alignmentX }
        set { choose { $0.alignmentX = newValue } }
    }

    /// Likewise, from 0 at the top to 1 at the bottom.
    public var alignmentY: Float {
        get { driver.choices.alignmentY }
        set { choose { $0.alignmentY = newValue } }
    }

    /// Whether pinch and double tap zoom.
    public var zoomGestures: Bool {
        get { driver.choices.zoomGestures }
        set { choose { $0.zoomGestures = newValue } }
    }

    /// How fast time passes, from 0.1 to 8.
    public var speed: Double {
        get { driver.choices.speed }
        set { choose { $0.speed = newValue } }
    }

    /// Whether the first movie follows the last.
    public var repeats: Bool {
        get { driver.choices.repeats }
        set { choose { $0.repeats = newValue } }
    }

    /// Linear amplitude, from 0 to 1.
    public var volume: Float {
        get { driver.choices.volume }
        set { choose { $0.volume = newValue } }
    }

    /// Whether the sound goes on unheard.
    public var isMuted: Bool {
        get { driver.choices.isMuted }
        set { choose { $0.isMuted = newValue } }
    }

    /// The most frames a second, to save battery. With 0 it is the display's own rate.
    public var frameRateLimit: Int {
        get { driver.choices.frameRateLimit }
        set { choose { $0.frameRateLimit = newValue } }
    }

    /// Whether the picture cuts instead of moving. `nil` follows the system's Reduce Motion.
    public var reducesMotion: Bool? {
        get { driver.choices.reducesMotion }
        set { choose { $0.reducesMotion = newValue } }
    }

    /// What happens to other apps' sound.
    public var audioPolicy: MacfAudioPolicy {
        get { driver.choices.audioPolicy }
        set { choose { $0.audioPolicy = newValue } }
    }

    /// Whether the comic may vibrate.
    public var vibrates: Bool {
        get { driver.choices.vibrates }
        set { choose { $0.vibrates = newValue } }
    }

    func choose(_ change: (inout Choices) -> Void) {
        var choices: Choices = driver.choices
        change(&choices)
        // SwiftUI may set the same value in each update, which must not cause another.
        guard choices != driver.choices else { return }
        driver.willChange()
        driver.choices = choices
    }
}
