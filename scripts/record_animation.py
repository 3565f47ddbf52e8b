"""Record docs/explorer.gif from the real explorer: python -m scripts.record_animation"""

import io
import shutil
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

import udea_widgets as udea
from tests.browser.actions import PLOT, choose, press, says, slide, wait_until_ready
from tests.browser.harness import jupyter

ROOT = Path(__file__).parents[1]
WIDTH, STEPS, STEP_MS, PAUSE_MS = 900, 16, 120, 1600

frames, durations = [], []
with tempfile.TemporaryDirectory() as folder, jupyter(Path(folder)) as session:
    shutil.copy(ROOT / "notebooks" / "explore.ipynb", folder)
    with session.open("explore.ipynb", "voila", height=768, width=1200) as page:
        for name in ("paper", "schools", "metals"):
            state = udea.State(name)
            choose(page, udea.datasets().loc[name, "title"])
            says(page, f"{state.focus} scores")
            if name == "metals":
                press(page, "Use constant returns")
                says(page, "Along the ray", f"{PLOT} .udea-fold")
                state = udea.State(udea.Model(state.model.data, "crs"), focus=state.focus)
            wait_until_ready(page)
            least = state.model.min_sigma()[state.focus]
            for step, sigma in enumerate(np.linspace(0, least, STEPS)):
                slide(page, sigma)
                page.wait_for_timeout(1500 if step == STEPS - 1 else 100)
                frame = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
                frame.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
                frames.append(frame)
                durations.append(PAUSE_MS if step in (0, STEPS - 1) else STEP_MS)

palette = frames[2 * STEPS - 1].quantize(128, Image.Quantize.FASTOCTREE)
first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
target = ROOT / "docs" / "explorer.gif"
first.save(target, save_all=True, append_images=rest, duration=durations, loop=0)
print(f"{target.name}: {len(frames)} frames, {target.stat().st_size / 1000:.0f} kB")
