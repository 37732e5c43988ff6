"""Times Skia on GL, and writes its RGBA at some seconds. Arguments: LOTTIE PICTURES SECONDS...

Each frame is recorded as a picture first, so `frame_ms` is only its replay until the GPU is done, with no track worked out.
It reads just the parts of Lottie that the workloads have, and draws every fourth of the frames that `macf bench` does.
"""

import base64
import json
import sys
from pathlib import Path
from statistics import median
from time import perf_counter

import moderngl
import numpy
import skia

FRAMES, STEP = 15, 16
BLENDS = {1: "kMultiply", 2: "kScreen", 3: "kOverlay", 4: "kDarken", 16: "kPlus"}
BILINEAR = skia.SamplingOptions(skia.FilterMode.kLinear)


class Composition:
    """Layers from back to front, with x, y, rotation and opacity as arrays of four keys."""

    def __init__(self, layers: list[dict]) -> None:
        self.layers = [layer for layer in reversed(layers) if layer["ty"] != 1]
        properties = [it for ks in (layer["ks"] for layer in self.layers) for it in (ks["p"]["x"], ks["p"]["y"], ks["r"], ks["o"])]
        self.keys = numpy.array([self.table(it) for it in properties])

    @staticmethod
    def table(animated: dict) -> list[list[float]]:
        if not animated["a"]:
            return [[time, animated["k"], 0, 0, 1, 1] for time in (0, 1e6, 2e6, 3e6)]
        return [[key["t"], key["s"][0], key["o"]["x"], key["o"]["y"], key["i"]["x"], key["i"]["y"]] for key in animated["k"]]

    def values(self, frame: float) -> list[list[float]]:
        rows, passed = numpy.arange(len(self.keys)), (self.keys[:, 1:3, 0] <= frame).sum(axis=1)
        (start, first, x1, y1, x2, y2), (end, last) = self.keys[rows, passed].T, self.keys[rows, passed + 1, :2].T
        share, t = (frame - start) / (end - start), numpy.full(len(rows), 0.5)
        for step in range(2, 26):
            t += numpy.where(bezier(x1, x2, t) < share, 1, -1) / 2**step
        return (first + (last - first) * bezier(y1, y2, t)).reshape(-1, 4).tolist()

    def draw(self, canvas: skia.Canvas, frame: float) -> None:
        for layer, (x, y, rotation, opacity) in zip(self.layers, self.values(frame)):
            anchor, asset = layer["ks"]["a"]["k"], assets[layer["refId"]]
            depth = canvas.save()
            canvas.concat(skia.Matrix.Translate(x, y).preRotate(rotation).preTranslate(-anchor[0], -anchor[1]))
            if isinstance(asset, Composition):
                for mask in layer.get("masksProperties", []):
                    canvas.clipPath(skia.Path.Polygon([skia.Point(*point) for point in mask["pt"]["k"]["v"]], True), True)
                if layer["bm"]:
                    canvas.saveLayer(asset.bounds(frame), skia.Paint(BlendMode=getattr(skia.BlendMode, BLENDS[layer["bm"]])))
                asset.draw(canvas, frame)
            else:
                canvas.drawImage(asset, 0, 0, BILINEAR, skia.Paint(Alphaf=opacity / 100, AntiAlias=True))
            canvas.restoreToCount(depth)

    def bounds(self, frame: float) -> skia.Rect:
        whole = skia.Rect.MakeEmpty()
        for layer, (x, y, rotation, _) in zip(self.layers, self.values(frame)):
            across, down = layer["ks"]["a"]["k"]
            whole.join(skia.Matrix.Translate(x, y).preRotate(rotation).mapRect(skia.Rect(-across, -down, across, down)))
        return whole


def bezier(first: numpy.ndarray, second: numpy.ndarray, t: numpy.ndarray) -> numpy.ndarray:
    return 3 * t * (1 - t) * ((1 - t) * first + t * second) + t**3


def load(asset: dict) -> Composition | skia.Image:
    if "layers" in asset:
        return Composition(asset["layers"])
    data = skia.Data.MakeWithCopy(base64.b64decode(asset["p"].split(",")[1]))
    return skia.Image.MakeFromEncoded(data).makeTextureImage(context)


def play(frame: float) -> float:
    recorder = skia.PictureRecorder()
    scene.draw(recorder.beginRecording(skia.Rect(surface.width(), surface.height())), frame)
    picture, canvas = recorder.finishRecordingAsPicture(), surface.getCanvas()
    start = perf_counter()
    canvas.clear(skia.ColorBLACK)
    canvas.drawPicture(picture)
    context.flushAndSubmit()
    gl.finish()
    return (perf_counter() - start) * 1e3


path, pictures, *compared_times = sys.argv[1:]
lottie = json.loads(Path(path).read_bytes())
gl = moderngl.create_standalone_context(backend="egl")
context = skia.GrDirectContext.MakeGL(skia.GrGLInterface.MakeEGL())
info = skia.ImageInfo.Make(lottie["w"], lottie["h"], skia.kRGBA_8888_ColorType, skia.kPremul_AlphaType)
surface = skia.Surface.MakeRenderTarget(context, skia.Budgeted.kNo, info)
assets = {asset["id"]: load(asset) for asset in lottie["assets"]}
scene = Composition(lottie["layers"])
with open(pictures, "wb") as out:
    for seconds in compared_times:
        play(float(seconds) * lottie["fr"])
        out.write(surface.toarray(colorType=skia.kRGBA_8888_ColorType, alphaType=skia.kPremul_AlphaType).tobytes())
frames = [play(frame * STEP) for frame in range(FRAMES)]
print(json.dumps({"frame_ms": median(frames), "gpu": gl.info["GL_RENDERER"]}), flush=True)
context.abandonContext()
