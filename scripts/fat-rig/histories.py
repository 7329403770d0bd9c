"""Fills, changes and refills the FAT stick at ./stick, with kills. `run` beside this starts it."""

import json
import os
import random
import shutil
import subprocess
import sys
import time
from pathlib import Path

STICK = Path("stick")
MUSIC = Path("music")
STEPS = 6
# The histories delete songs on purpose, so their last copies may go.
EXPORT = ("export", "--as", "folder", "--out", str(STICK), "--quiet", "--yes")


def mixtape(*arguments: str) -> None:
    done = subprocess.run([sys.argv[1], *arguments], capture_output=True, text=True)
    assert done.returncode == 0, f"mixtape {' '.join(arguments)}: {done.stderr}"


def add_song(dice: random.Random) -> None:
    """An MP3 of silent frames, which are marked so that no two songs are equal."""
    name = f"song {dice.randrange(10**6)}"
    frame = b"\xff\xfb\x10\xc0" + bytes(17) + name.encode().ljust(83, b".")
    album = MUSIC / f"album {dice.randrange(4)}"
    album.mkdir(parents=True, exist_ok=True)
    (album / f"{name}.mp3").write_bytes(frame * dice.randrange(100, 500))


def change_library(dice: random.Random) -> None:
    songs = sorted(MUSIC.rglob("*.mp3"))
    leaving, renamed = dice.sample(songs, 2)
    leaving.unlink()
    renamed.rename(renamed.with_stem(renamed.stem.swapcase()))
    for _ in range(dice.randint(1, 4)):
        add_song(dice)


def fill_up(clusters_left: int) -> int:
    """Lets the user's own file take all but so many clusters. Returns its size."""
    space = os.statvfs(STICK)
    with open(STICK / "photos", "ab") as photos:
        photos.write(bytes(max(0, space.f_bavail - clusters_left) * space.f_frsize))
        return photos.tell()


def in_directory_order(folder: Path) -> list[Path]:
    files: list[Path] = []
    for name in os.listdir(folder):
        files += in_directory_order(folder / name) if (folder / name).is_dir() else [folder / name]
    return files


def check_stick(photo_bytes: int) -> None:
    planned = json.loads(Path("mixtapes/plan.json").read_text())["discs"][-1]["tracks"]
    songs = [file for file in in_directory_order(STICK) if file.suffix == ".mp3"]
    expected = [Path(track["path"]).read_bytes() for track in planned]
    assert [song.read_bytes() for song in songs] == expected, f"the stick has {songs}"
    assert (STICK / "photos").stat().st_size == photo_bytes, "the user's file has changed"
    assert len(os.listdir(STICK)) == 3, f"something is left over: {os.listdir(STICK)}"


def history(seed: int) -> None:
    dice = random.Random(seed)
    for leftover in (MUSIC, Path("mixtapes"), *STICK.iterdir()):
        if leftover.is_file() and leftover.name == "photos":
            os.truncate(leftover, 34_000_000)
        elif leftover.is_dir():
            shutil.rmtree(leftover)
    for _ in range(30):
        add_song(dice)
    photo_bytes = fill_up(dice.choice((1200, 3000)))
    flags = [[], ["--whole-albums"], ["--name", "Car"]][seed % 3]
    for _ in range(STEPS):
        mixtape("pack", str(MUSIC), "--stick", str(STICK), "--keep", *flags)
        if dice.random() < 0.6:
            export = subprocess.Popen([sys.argv[1], *EXPORT], stderr=subprocess.DEVNULL)
            time.sleep(dice.uniform(0.02, 0.5))
            export.kill()
            export.wait()
        mixtape(*EXPORT)
        check_stick(photo_bytes)
        change_library(dice)
        if dice.random() < 0.3:
            photo_bytes = fill_up(0)


if __name__ == "__main__":
    for number in range(int(sys.argv[2])):
        history(number)
        print(f"ok: history {number}")
