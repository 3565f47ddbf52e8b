"""Pictures and words packed for `player.js`, which moves them with no help from Python.

The *geometry* of a picture is its window, its static layers and its straight trajectories. Its
*keyframes* are the frames at some values of σ, the *stops*.
Arrays are bytes. Places are shares of the window, in single precision.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.arrays import Floats
from ..snapshot import Snapshot
from ..text import markup, words
from .layers import Bars, Layer
from .picture import Frame, Frames, Picture, Trajectories
from .viewport import Window

Packed = dict[str, Any]

FAR = 1e4
"""Places further outside the window than this would trouble a browser."""


def as_bytes(values: Floats | Sequence[float], kind: str = "<f8") -> bytes:
    return np.asarray(values).astype(kind).tobytes()


def _places(layers: list[Layer], window: Window) -> Packed:
    if not all(isinstance(layer, Bars) for layer in layers):
        shares = window.shares(np.vstack([layer.points for layer in layers]))
        return {"places": as_bytes(shares.clip(-FAR, FAR), "<f4")}
    left, right = (
        window.shares(np.vstack([layer.points[end::3] for layer in layers])) for end in (0, 1)
    )
    counts = [0, *(len(layer.points[::3]) for layer in layers)]
    bars = np.column_stack([left[:, 0], right]).clip(0, 1)
    return {
        "bars": as_bytes(np.rint(bars * 65535), "<u2"),
        "ends": as_bytes(np.cumsum(counts), "<i4"),
    }


def _trajectories(each: Trajectories) -> Packed:
    arrays = {name: getattr(each, name) for name in ("start", "speed", "floor", "shown", "divisor")}
    packed = {name: None if array is None else as_bytes(array) for name, array in arrays.items()}
    return packed | {"texts": list(each.texts), "tails": each.as_tails}


def geometry(picture: Picture) -> Packed:
    window, listed, overlay = picture.window, picture.listed, picture.overlay
    return {
        "listed": listed and [window.shares(listed.points)[:, 1].tolist(), list(listed.texts)],
        "overlay": overlay and pack(np.array([overlay[0]]), [Frame(overlay[1])], window),
        "low": window.low.tolist(),
        "high": window.high.tolist(),
        "logFloor": None if window.log_floor is None else window.log_floor.tolist(),
        "kinds": {name: style.kind for name, style in picture.styles.items()},
        "static": pack(np.zeros(1), [Frame(picture.static)], window),
        "trajectories": {name: _trajectories(each) for name, each in picture.trajectories.items()},
    }


def _dictionary_encoded(values: list[Any]) -> Packed:
    """Return the distinct values, and which of them each stop has."""
    distinct: dict[Any, int] = {}
    choices = [distinct.setdefault(value, len(distinct)) for value in values]
    return {"distinct": list(distinct), "choice": choices}


def pack(stops: Floats, frames: list[Frame], window: Window | None = None) -> Packed:
    layers = {}
    for name in dict.fromkeys(name for frame in frames for name in frame.layers):
        assert window
        own = [frame.layers.get(name, Layer()) for frame in frames]
        layers[name] = {
            "ends": as_bytes(np.cumsum([0, *(len(layer.points) for layer in own)]), "<i4"),
            **_places(own, window),
            "texts": _dictionary_encoded([tuple(layer.texts) for layer in own]),
        }
    texts = {
        name: _dictionary_encoded([frame.words[name] for frame in frames])
        for name in frames[0].words
    }
    return {"stops": as_bytes(stops), "layers": layers, "words": texts}


def with_markup(frames: Frames) -> Frames:
    """Return a picture's frames with each caption as HTML."""

    def marked_up(frame: Frame) -> Frame:
        caption = markup.note(frame.words.get("caption", ""))
        return Frame(frame.layers, frame.words | {"caption": caption})

    return lambda sigmas: list(map(marked_up, frames(sigmas)))


def sentence_frames(snapshot: Snapshot, brief: bool = False) -> Frames:
    """With `brief`, the sentence does not give the threshold away."""
    then = "" if brief else words.about_threshold(snapshot)
    case = "worst" if snapshot.efficient else "best"
    prompt = f"Raise σ, the error allowed in the data, to see its {case} case."

    def frame(sigma: float, score: float) -> Frame:
        now = words.about_score(snapshot, sigma, score)
        now = now if sigma or brief else f"{now} {prompt}"
        return Frame(words={"sentence": markup.paragraphs([now, then])})

    return lambda sigmas: list(map(frame, sigmas.tolist(), snapshot.rated(sigmas)[0]))


def count_frames(snapshot: Snapshot) -> Frames:
    def frame(sigma: float) -> Frame:
        return Frame({}, {word: f"{n} {word}" for word, n in words.counts(snapshot, sigma).items()})

    return lambda sigmas: list(map(frame, sigmas))


def slider_frames(snapshot: Snapshot) -> Frames:
    def frame(sigma: float) -> Frame:
        spoken = snapshot.sigma_text(sigma)
        return Frame({}, {"typed": spoken.replace(",", "").removesuffix("%"), "spoken": spoken})

    return lambda sigmas: list(map(frame, sigmas))
