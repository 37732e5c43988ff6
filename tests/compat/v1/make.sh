#!/usr/bin/env bash
# How the command of the release wrote `stored` and `expected`. It is kept as a record: do not run it again.
set -euo pipefail
macf=$1
cd "$(dirname "$0")/stored"
mkdir -p comics

"$macf" import ../sources/book.cbz -o comics/book.macf
"$macf" import ../sources/book.cbz --panels -o comics/book-panels.macf
"$macf" import ../sources/ribbon.gltf -o comics/bones.macf
"$macf" import ../sources/ribbon-morph.gltf -o comics/morph.macf

"$macf" new projects/new
"$macf" unpack comics/book.macf -o projects/book
"$macf" unpack comics/bones.macf -o projects/bones

# The rest of `tour` was written as an author would write it.
mkdir projects/tour/ribbon
cp projects/bones/{model.json,*.s3d,*.anm,*.bones} projects/tour/ribbon
"$macf" pack projects/tour --layout stream -o comics/tour-stream.macf
"$macf" pack projects/tour --layout standard -o comics/tour-standard.macf
"$macf" pack ../sources/api -o comics/api.macf

# Its first resource, the picture `red`, fails its hash.
sed -E '0,/"hash": ?"[0-9a-f]{32}"/s/("hash": ?")[0-9a-f]{32}/\100000000000000000000000000000000/' comics/api.macf > comics/damaged.macf

cd ..

# Takes a name, a comic, a script, how long to play, and the times of the frames.
record() {
  local folder=expected/$1 comic=stored/$2 script=scripts/$3.json until=$4
  shift 4
  mkdir -p "$folder"
  cp "$script" "$folder/script.json"
  "$macf" trace "$comic" --script "$script" --until "$until" > "$folder/events.jsonl"
  for time in "$@"; do
    "$macf" render "$comic" --script "$script" --time "$time" -o "$folder/$time.png"
  done
}
record tour comics/tour-stream.macf tour 14 0.5 1.5 2.5 3.5 4.5 5.5 6.25 7.25 8.875 9.875 11.5 14
record book comics/book.macf book 7 0.5 2.5 4.5 6.5
record book-panels comics/book-panels.macf book 7 0.5 2.5 4.5 6.5
record bones comics/bones.macf none 3 0 0.75 1.5
record morph comics/morph.macf none 3 0 0.75
record new projects/new none 6 0.5 5

# The root mean square of each 50 ms of the first movie, where 1 is full scale.
scratch=$(mktemp -d)
"$macf" render stored/comics/tour-stream.macf --duration 2 -o "$scratch/mix.wav"
python3 - "$scratch/mix.wav" > expected/tour/levels.json <<'PYTHON'
import array, sys, wave
samples = array.array("h", wave.open(sys.argv[1]).readframes(96000))
windows = [samples[start : start + 4800] for start in range(0, len(samples), 4800)]
print([round((sum(sample * sample for sample in window) / 4800) ** 0.5 / 32768, 4) for window in windows])
PYTHON

mkdir -p expected/command
grep -E '^[0-9] [^-]' calls.txt | while read -r _ name arguments; do
  file=expected/command/$name
  if [ -e "$file" ]; then continue; fi
  case $name in
    *.png) "$macf" ${arguments/OUT.png/$file} ;;
    *) "$macf" $arguments > "$file" || true ;;
  esac
done

# The command fetches only what it shows, so drawing the last movie leaves a download with a gap.
mkdir -p stored/cache
python3 - "$macf" "$scratch" <<'PYTHON'
import http.server, pathlib, subprocess, sys, threading
comic = pathlib.Path("stored/comics/tour-stream.macf").read_bytes()

class Ranges(http.server.BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        first, last = map(int, self.headers["Range"].removeprefix("bytes=").split("-"))
        body = comic[first : last + 1]
        self.send_response(206)
        self.send_header("ETag", '"tour"')
        self.send_header("Content-Range", f"bytes {first}-{first + len(body) - 1}/{len(comic)}")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

server = http.server.HTTPServer(("127.0.0.1", 0), Ranges)
threading.Thread(target=server.serve_forever, daemon=True).start()
url = f"http://127.0.0.1:{server.server_port}/tour.macf"
pathlib.Path("stored/cache-key.txt").write_text(url + "\n")
render = ["render", url, "--cache", "stored/cache", "--movie", "last", "-o", f"{sys.argv[2]}/last.png"]
subprocess.run([sys.argv[1], *render], check=True)
PYTHON
rm -r "$scratch"
