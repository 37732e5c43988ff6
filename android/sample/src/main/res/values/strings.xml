<?xml version="1.0" encoding="utf-8"?>
<resources>
    <string name="app_name">macf reader</string>
    <string name="previous">Previous</string>
    <string name="next">Next</string>
    <string name="pause">Pause</string>
    <string name="mute">Mute</string>
    <string name="allow_location">Allow location</string>
    <string name="open">Open a comic…</string>
    <string name="with_compose">Show with Compose</string>
</resources>
