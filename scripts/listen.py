#!/usr/bin/env python3
"""Scores the built-in encoder and LAME with Zimtohrli, a model of hearing, and prints a table.

Usage: listen.py MIXTAPE

It needs `pip install numpy zimtohrli`, and Debian's ffmpeg, lame, singularity-music,
drascula-music and sonic-pi-samples.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import zimtohrli  # type: ignore[import-not-found, import-untyped, unused-ignore]
from numpy.typing import NDArray

Samples = NDArray[np.float32]

SHARE = Path("/usr/share")
SECONDS = 5
# After a sudden cut the model can lose its alignment, and then scores either encoder far too low.
FILTERS = "volume=0.8,afade=duration=0.05"
MODEL_RATE = 48_000
MODEL = zimtohrli.Pyohrli()


def sources() -> list[tuple[Path, int]]:
    """Each file with the second at which its excerpt starts."""
    music = sorted(SHARE.glob("games/singularity/music/*.ogg"))[::3] + sorted(SHARE.glob("scummvm/drascula/audio/*.ogg"))[::7]
    loops = sorted(SHARE.glob("sonic-pi/samples/loop_*.flac"))[::3]
    return [(path, 5) for path in music] + [(path, 0) for path in loops]


def run(*command: object) -> bytes:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE).stdout


def samples(path: Path) -> Samples:
    raw = run("ffmpeg", "-v", "error", "-i", path, "-ar", MODEL_RATE, "-f", "f32le", "-")
    return np.frombuffer(raw, np.float32).reshape(-1, 2)


def score(original: Samples, copy: Samples) -> float:
    # LAME turns the music down a little, which is no fault.
    copy = copy * (np.vdot(original, original) / np.vdot(original, copy))
    distances = [MODEL.distance(original[:, channel], copy[:, channel]) for channel in (0, 1)]
    return float(zimtohrli.mos_from_zimtohrli(np.mean(distances)))


def main(mixtape: str, folder: Path) -> None:
    excerpts = []
    for index, (source, start) in enumerate(sources()):
        excerpts.append(folder / f"{index:02}.wav")
        run("ffmpeg", "-v", "error", "-ss", start, "-t", SECONDS, "-i", source, "-af", FILTERS, "-ar", 44_100, "-ac", 2, excerpts[-1])
    originals = [samples(excerpt) for excerpt in excerpts]
    print(f"{len(excerpts)} excerpts\n\n| kbit/s | Built-in | LAME | The worst excerpt, against LAME |\n|---|---|---|---|")
    for kbps in (96, 128, 192, 256):
        plan = folder / f"plan-{kbps}"
        run(mixtape, "pack", *excerpts, "--convert", "mp3", "--bitrate", kbps, "--in-order", "--no-cache", "--out", plan)
        scores = []
        for encoder in ("builtin", "lame"):
            run(mixtape, "export", plan, "--as", "folder", "--encoder", encoder, "--out", plan / encoder)
            copies = sorted((plan / encoder).glob("disc-01/*.mp3"))
            scores.append(np.array([score(original, samples(copy)) for original, copy in zip(originals, copies, strict=True)]))
        builtin, lame = scores
        print(f"| {kbps} | {builtin.mean():.3f} | {lame.mean():.3f} | {(builtin - lame).min():+.3f} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(sys.argv[1], Path(temporary))
