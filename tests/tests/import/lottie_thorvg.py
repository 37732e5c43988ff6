"""Writes ThorVG's premultiplied RGBA of a Lottie to standard output. Arguments: FILE WIDTH HEIGHT FRAME...

ThorVG ignores `rz` on a 2D layer, and eases both sides of a scale alike, so those two are rewritten in an equivalent form.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

import thorvg_python as tvg


def ease(key: dict, side: int, x: float) -> float:
    def bezier(axis: str, t: float) -> float:
        return 3 * t * (1 - t) * ((1 - t) * key["o"][axis][side] + t * key["i"][axis][side]) + t**3

    low, high = 0.0, 1.0
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if bezier("x", middle) < x else (low, middle)
    return bezier("y", low)


def key_for_each_frame(keys: list) -> list:
    held = []
    for key, following in zip(keys, keys[1:]):
        end = key.get("e") or following["s"]
        for frame in range(key["t"], following["t"] + 1):
            x = (frame - key["t"]) / (following["t"] - key["t"])
            value = [key["s"][side] + (end[side] - key["s"][side]) * ease(key, side, x) for side in (0, 1)]
            held = [other for other in held if other["t"] < frame] + [{"t": frame, "s": value, "h": 1}]
    return held


def rewrite(layer: dict) -> None:
    transform = layer["ks"]
    if "rz" in transform and not layer.get("ddd"):
        transform["r"] = transform.pop("rz")
    scale = transform.get("s", {})
    if scale.get("a") and isinstance(scale["k"][0]["o"]["x"], list):
        scale["k"] = key_for_each_frame(scale["k"])


def check(result: tvg.Result) -> None:
    if result != tvg.Result.SUCCESS:
        sys.exit(f"ThorVG returned {result!r}")


path, width, height, *frames = sys.argv[1:]
lottie = json.loads(Path(path).read_bytes())
for composition in [lottie, *lottie["assets"]]:
    for layer in composition.get("layers", []):
        rewrite(layer)
folder = tempfile.TemporaryDirectory()
for asset in lottie["assets"]:
    if asset.get("u"):
        shutil.copytree(Path(path).parent / asset["u"], Path(folder.name, asset["u"]), dirs_exist_ok=True)
rewritten = Path(folder.name, "rewritten.json")
rewritten.write_text(json.dumps(lottie))

engine = tvg.Engine(threads=0)
for frame in map(float, frames):
    canvas, animation = tvg.SwCanvas(engine), tvg.Animation(engine)
    check(canvas.set_target(int(width), int(height)))
    picture = animation.get_picture()
    check(picture.load(str(rewritten)))
    # It counts from the in point, and refuses the frame that it is at.
    if frame > 0:
        check(animation.set_frame(frame))
    for step in (lambda: canvas.add(picture), canvas.update, lambda: canvas.draw(True), canvas.sync):
        check(step())
    sys.stdout.buffer.write(bytes(canvas.buffer_arr))
    canvas.destroy()
