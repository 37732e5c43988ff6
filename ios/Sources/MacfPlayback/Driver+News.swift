import Foundation
import MacfCore

/// What follows from the events of a frame.
extension Driver {
    struct Weak {
        weak var listener: (any MacfListener)?
    }

    func take(_ frame: NativeFrame, generation: Int) {
        guard generation == self.generation else { return }
        if !frame.events.isEmpty || frame.status?.isPlaying != comic.status?.isPlaying { willChange() }
        comic.status = frame.status
        // A listener may load another comic between two events.
        for event in frame.events where generation == self.generation {
            work(event)
            tell { $0.hear(event) }
        }
    }

    func tell(_ news: (any MacfListener) -> Void) {
        for listener in listeners.compactMap(\.listener) { news(listener) }
    }

    func report(_ error: MacfError) {
        MacfLog.write(.error, error.message)
        tell { $0.onError(error) }
    }

    /// Looks again at which sensors there are, as after a permission has changed.
    package func refreshSensors() {
        let before: [MacfSensor: MacfSensorProblem] = senses.plan.missing
        for error in senses.update(on: screen) { report(error) }
        let missing: [MacfSensor: MacfSensorProblem] = senses.plan.missing
        guard missing != before else { return }
        // Later, since a view comes and goes during an update of SwiftUI, when nothing may publish.
        DispatchQueue.main.async { [weak self] in self?.willChange() }
        screen?.showControls()
        tell { $0.onMissingSensors(missing) }
    }

    /// Sets or ends a reading that the app has from elsewhere.
    func feed(_ sensor: MacfSensor, _ reading: NativeReading?) {
        senses.fed[sensor] = reading
        refreshSensors()
        if let reading, senses.needed.contains(sensor) { send(.sense(at: now, reading: reading)) }
    }

    private func work(_ event: NativeEvent) {
        switch event {
        case .opened(let info):
            comic.info = info
        case .stageChanged(let stage):
            comic.stage = stage
            screen?.showControls()
        case .controlsChanged(let controls):
            comic.controls = controls
            screen?.showControls()
        case .sensors(let sensors):
            senses.needed = sensors
            refreshSensors()
            for reading in sensors.compactMap({ senses.fed[$0] }) { send(.sense(at: now, reading: reading)) }
        case .audible(let isAudible):
            self.isAudible = isAudible
            workHardware()
        case .vibrate(let pulses) where isRunning && choices.vibrates && !pulses.isEmpty:
            screen?.vibrate(HapticPattern(pulses: pulses))
        case .touched(let serial, let meaning):
            screen?.hear(meaning, serial: serial)
        case .link(let text, let byGesture, let isSafe):
            var isTaken: Bool = false
            tell { isTaken = $0.onLink(text, byGesture: byGesture) || isTaken }
            if isSafe, !isTaken, let url = URL(string: text) { screen?.open(url) }
        case .snapshot(let ticket, let width, let height, let pixels):
            let image: MacfImage = MacfImage(width: Int(width), height: Int(height), pixels: pixels)
            snapshots.removeValue(forKey: ticket)?.resume(returning: image)
        case .snapshotFailed(let ticket, let failure):
            snapshots.removeValue(forKey: ticket)?.resume(throwing: MacfError(failure))
        case .failed(let failure):
            MacfLog.write(.error, failure.reason)
        case .resourceFailed(_, let reason):
            MacfLog.write(.warning, reason)
        case .log(let level, let text):
            MacfLog.write(level, text)
        default:
            break
        }
    }
}
