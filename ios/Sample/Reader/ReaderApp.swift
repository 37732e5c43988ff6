import CoreLocation
import Macf
import SwiftUI

@main
struct ReaderApp: App {
    var body: some Scene {
        WindowGroup { Reader() }
    }
}

/// Reads Lantern, and remembers the place.
struct Reader: View {
    @StateObject private var player: MacfPlayer = MacfPlayer()
    @SceneStorage("position") private var position: String?
    @Environment(\.scenePhase) private var phase: ScenePhase
    @State private var locations: CLLocationManager = CLLocationManager()

    var body: some View {
        VStack {
            MacfComic(player: player)
                .onAppear { if player.source == nil { player.load(.asset("lantern"), position: position) } }
                .onChange(of: phase) { _ in position = player.position }
                .overlay { if player.status?.isBuffering == true { ProgressView() } }
            controls
        }
        .background(.black)
        .preferredColorScheme(.dark)
    }

    private var controls: some View {
        HStack(spacing: 24) {
            Button("Previous") { player.previousMovie() }
            Button(player.isPaused ? "Play" : "Pause") { player.isPaused ? player.play() : player.pause() }
            Button("Next") { player.nextMovie() }
            Toggle("Mute", isOn: $player.isMuted).toggleStyle(.button)
            if player.missingSensors[.location] == .notPermitted {
                Button("Allow location") { locations.requestWhenInUseAuthorization() }
            }
        }
        .padding()
    }
}
