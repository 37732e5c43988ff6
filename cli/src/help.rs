//! The longer passages of `--help`.

/// For `play`.
pub const KEYS: &str = "\
Mouse: click to tap, hold for a long press, drag to swipe or pan, wheel or double click to zoom.

Keys:
  Space         pause                  Tab           list the armed action tracks
  Left, Right   previous, next movie   1 to 9        fire one of them
  , .           back, on by 1 s        Home          start again
  [ ]           slower, faster         M, R          mute, repeat
  F             full screen            Esc, Q        quit

Keys for sensors; Shift goes the other way:
  L  darker     T  warmer     P  lower air pressure     C  compass, clockwise
  X  pitch      Y  roll       Z  yaw                    O  to or from --location
  S  shake      G  twist";

/// For the commands that take `--script`.
pub const SCRIPT: &str = r#"A script is a JSON array of inputs. `at` is seconds since play began, and points are stage pixels:

  [{"at": 1.0, "gesture": 6, "x": 120, "y": 80},
   {"at": 2.0, "sensor": "light_intensity", "value": [5]},
   {"at": 3.0, "sensor": "rotation", "value": [10, 0, 90]},
   {"at": 4.0, "sensor": "location", "value": [116.397, 39.908]}]

Gestures: 1 left, 2 right, 3 down, 4 up, 5 long press, 6 tap.
Sensors: light_intensity, rotation, direction, location, air_pressure, temperature, accelerator, angle_accelerator."#;
