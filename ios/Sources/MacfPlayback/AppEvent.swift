import Foundation

#if canImport(UIKit)
    import UIKit
#endif

/// What happens to the app as a whole.
package enum AppEvent: String, CaseIterable, Sendable {
    case willResignActive, didBecomeActive, didEnterBackground, willEnterForeground, memoryWarning

    #if canImport(UIKit)
        @MainActor package var notification: Notification.Name {
            switch self {
            case .willResignActive: UIApplication.willResignActiveNotification
            case .didBecomeActive: UIApplication.didBecomeActiveNotification
            case .didEnterBackground: UIApplication.didEnterBackgroundNotification
            case .willEnterForeground: UIApplication.willEnterForegroundNotification
            case .memoryWarning: UIApplication.didReceiveMemoryWarningNotification
            }
        }

        @MainActor static var isInBackground: Bool { UIApplication.shared.applicationState == .background }
    #else
        @MainActor package var notification: Notification.Name { Notification.Name("macf.\(rawValue)") }

        @MainActor static var isInBackground: Bool { false }
    #endif
}

/// Observes notifications for as long as it lives. One that is posted on the main thread is handled at once.
package final class NotificationObservers {
    private var tokens: [any NSObjectProtocol] = []

    package init() {}

    deinit {
        for token in tokens { NotificationCenter.default.removeObserver(token) }
    }

    package func add(_ name: Notification.Name, _ handle: @escaping @MainActor () -> Void) {
        add(name, numberAt: "") { _ in handle() }
    }

    /// Passes on one number of the notification's `userInfo`.
    package func add(_ name: Notification.Name, numberAt key: String, _ handle: @escaping @MainActor (UInt?) -> Void) {
        tokens.append(
            NotificationCenter.default.addObserver(forName: name, object: nil, queue: nil) { notification in
                let number: UInt? = notification.userInfo?[key] as? UInt
                if Thread.isMainThread {
                    MainActor.assumeIsolated { handle(number) }
                } else {
                    DispatchQueue.main.async { handle(number) }
                }
            })
    }
}
