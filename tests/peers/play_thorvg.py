"""Times ThorVG on a Lottie, and writes its RGBA at some seconds. Arguments: LOTTIE PICTURES SECONDS...

`update_ms` is `set_frame` and `update`, on the frames that `macf bench` draws. It has one thread, as macf's update has.
"""

import json
import sys
from statistics import median
from time import perf_counter

import thorvg_python as tvg

WIDTH, HEIGHT, FRAME_RATE, FRAMES, STEP = 1080, 1920, 60, 60, 4


def check(result: tvg.Result) -> None:
    if result != tvg.Result.SUCCESS:
        sys.exit(f"ThorVG returned {result!r}")


def play(frame: float) -> tuple[float, float]:
    start = perf_counter()
    check(animation.set_frame(frame))
    check(canvas.update())
    updated = perf_counter()
    check(canvas.draw(True))
    check(canvas.sync())
    return (updated - start) * 1e3, (perf_counter() - start) * 1e3


lottie, pictures, *compared_times = sys.argv[1:]
engine = tvg.Engine(threads=0)
canvas, animation = tvg.SwCanvas(engine), tvg.Animation(engine)
check(canvas.set_target(WIDTH, HEIGHT))
picture = animation.get_picture()
check(picture.load(lottie))
check(canvas.add(picture))
with open(pictures, "wb") as out:
    for seconds in compared_times:
        play(float(seconds) * FRAME_RATE)
        out.write(bytes(canvas.buffer_arr))
updates, frames = zip(*(play(frame * STEP) for frame in range(FRAMES)))
print(json.dumps({"update_ms": median(updates), "frame_ms": median(frames)}))
