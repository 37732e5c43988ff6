import Dispatch
import Foundation
import MacfCore

/// The inside of a ``MacfPlayer``: it queues what the app and the view say, and runs the frames.
@MainActor
package final class Driver {
    /// What is known of one load.
    struct Comic {
        var source: MacfSource?
        var start: String?
        var transfer: Transfer?
        var info: MacfInfo?
        var stage: MacfStage?
        var status: MacfStatus?
        var controls: NativeControls = NativeControls(descriptions: [], armedTracks: [])
    }

    var comic: Comic = Comic()
    var choices: Choices = Choices() {
        didSet { configure() }
    }
    package var surroundings: Surroundings = Surroundings() {
        didSet { if surroundings != oldValue { follow(oldValue) } }
    }
    /// Whether a call or an alarm has taken the sound device.
    package var isInterrupted: Bool = false {
        didSet { configure() }
    }
    package private(set) weak var screen: (any Screen)?

    let senses: Senses = Senses()
    var listeners: [Weak] = []
    var snapshots: [Int64: CheckedContinuation<MacfImage, any Error>] = [:]
    var isAudible: Bool = false
    /// Called before anything that an app can see of the comic changes, but for the time.
    var willChange: @MainActor () -> Void = {}

    private var queue: RenderQueue? = RenderQueue()
    private let clock: FrameClock
    private let observations: Observations = Observations()
    private var commands: [NativeCommand] = []
    private var told: NativeSettings?
    /// Counts the loads, so that news of an earlier one is dropped.
    package private(set) var generation: Int = 0
    private var isActive: Bool = true

    init(time: any TimeSource) {
        clock = FrameClock(time: time)
        clock.isSuspended = AppEvent.isInBackground
        clock.startFrame = { @MainActor [weak self] now in self?.startFrame(at: now) }
        for event in AppEvent.allCases {
            observations.add(event.notification) { [weak self] in self?.hear(event) }
        }
    }

    var isClosed: Bool { queue == nil }
    var isRunning: Bool { surroundings.isVisible && isActive && !choices.isPaused }
    package var isInFrame: Bool { clock.running > 0 }
    package var now: Int64 { clock.time.now }

    func load(_ source: MacfSource?, position: String?, options: MacfOptions) {
        guard let queue else { return }
        forgetComic(because: "another comic was loaded")
        (comic.source, comic.start) = (source, position)
        setLogLevel(level: MacfLog.level)
        queue.run { core in
            core.unload()
            // What the last comic still had to say is not about this one.
            _ = core.frame(now: 0)
        }
        screen?.clear()
        let onNews: @Sendable () -> Void = { [weak self] in
            DispatchQueue.main.async { [weak self] in self?.clock.request() }
        }
        do {
            if let source { comic.transfer = try queue.load(source, options: options, onNews: onNews) }
        } catch {
            // Later, so that a listener which is added just after the load hears of it too.
            DispatchQueue.main.async { [weak self, generation] in
                if self?.generation == generation { self?.report(error) }
            }
        }
        commands = position.map { [.restore(position: $0)] } ?? []
        told = nil
        configure()
    }

    func retry() {
        guard let transfer = comic.transfer else { return }
        queue?.run { $0.retry().map(transfer.start) }
        clock.request()
    }

    func close() {
        listeners = []
        queue = nil
        forgetComic(because: "the player is closed")
    }

    package func send(_ command: NativeCommand) {
        guard !isClosed else { return }
        commands.append(command)
        clock.request()
    }

    /// `time` is on the clock of the frames.
    package func take(_ sample: Sample, at time: Int64) {
        if senses.accepts(sample), let reading = sample.reading { send(.sense(at: time, reading: reading)) }
    }

    /// The display is about to show a frame for that time.
    package func refresh(at time: Int64) {
        clock.refresh(at: time)
    }

    /// Shows the comic on a screen, in place of any other, or on none.
    package func connect(_ screen: (any Screen)?) {
        if let old = self.screen {
            old.run([])
            old.vibrate(nil)
            old.setAudio(choices.audioPolicy, isAudible: false)
        }
        self.screen = nil
        surroundings.isVisible = false
        self.screen = screen
        queue?.run { $0.detach() }
        follow(Surroundings())
    }

    package func show(_ layer: Layer, width: Int32, height: Int32) {
        queue?.run { layer.attach(to: $0, width: width, height: height) }
        clock.request()
    }

    package func resize(width: Int32, height: Int32) {
        queue?.run { $0.resize(width: width, height: height) }
        clock.request()
    }

    private func forgetComic(because reason: String) {
        willChange()
        let hadControls: Bool = comic.controls != Comic().controls
        (comic, generation, isAudible, senses.needed) = (Comic(), generation + 1, false, [])
        for snapshot in snapshots.values { snapshot.resume(throwing: MacfError(.argument, reason)) }
        snapshots = [:]
        refreshSensors()
        workHardware()
        screen?.showControls()
        if hadControls { tell { $0.onArmedTracks([]) } }
    }

    private func follow(_ before: Surroundings) {
        configure()
        clock.setRefreshing = nil
        if surroundings.isVisible {
            clock.setRefreshing = { @MainActor [weak screen] isOn in screen?.setRefreshing(isOn) }
            if !before.isVisible { retry() }
        }
        refreshSensors()
    }

    private func configure() {
        let settings: NativeSettings = choices.settings(
            in: surroundings, isPaused: choices.isPaused || !isActive, isSilenced: isInterrupted)
        workHardware()
        guard settings != told else { return }
        told = settings
        send(.configure(settings: settings))
    }

    func workHardware() {
        screen?.setAudio(choices.audioPolicy, isAudible: isAudible && isRunning && !choices.isMuted)
        if !isRunning || !choices.vibrates || comic.source == nil { screen?.vibrate(nil) }
    }

    private func hear(_ event: AppEvent) {
        switch event {
        case .willResignActive, .didBecomeActive:
            isActive = event == .didBecomeActive
            isInterrupted = isInterrupted && !isActive
            // A player that is made while the app comes to the front has missed that event.
            if isActive { clock.isSuspended = false }
            // The pause must reach the sound before the background forbids frames.
            if !isActive { clock.force() }
            refreshSensors()
        case .didEnterBackground:
            clock.isSuspended = true
            queue?.drain()
        case .willEnterForeground:
            clock.isSuspended = false
        case .memoryWarning:
            queue?.run { [now] in $0.send(now: now, commands: [.trimMemory]) }
        }
    }

    private func startFrame(at time: Int64) {
        guard let queue else { return clock.finish(wake: .onInput) }
        let (batch, generation): ([NativeCommand], Int) = (commands, generation)
        commands = []
        queue.run { [weak self] core in
            if !batch.isEmpty { core.send(now: time, commands: batch) }
            let frame: NativeFrame = core.frame(now: time)
            DispatchQueue.main.async { [weak self] in
                self?.take(frame, generation: generation)
                self?.clock.finish(wake: frame.wake)
            }
        }
    }
}
