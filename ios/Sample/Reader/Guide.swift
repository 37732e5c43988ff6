import Macf
import SwiftUI
import UIKit

// The snippets of docs/ios.md, so that they are built with the sample.

struct Shortest: View {
    var body: some View {
        MacfComic(.asset("lantern"))
    }
}

final class GuideController: UIViewController, MacfListener {
    private let player: MacfPlayer = MacfPlayer()
    private let retryButton: UIButton = UIButton()

    func show(url: URL) {
        let comic: MacfView = MacfView(frame: view.bounds)
        comic.autoresizingMask = [.flexibleWidth, .flexibleHeight]
        comic.load(.url(url))
        view.addSubview(comic)
    }

    func control(cover: UIImageView) async throws {
        player.fit = .width
        player.goToMovie("fork")
        cover.image = try await player.snapshot(width: 480, height: 270).uiImage
    }

    func onError(_ error: MacfError) {
        retryButton.isHidden = error.kind != .network
    }

    func standIn(forecastCelsius: Double) {
        player.usesBrightnessAsLight = true
        player.ambientCelsius = forecastCelsius
    }
}
