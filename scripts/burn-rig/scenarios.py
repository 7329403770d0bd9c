"""What the burn rig tries. Each scenario starts with one empty drive, and a folder of its own."""

import shutil
import subprocess
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path

import discs
import transcripts
from guest import AS_USER, Guest, Result

MUSIC = {"singularity": "/usr/share/games/singularity/music", "drascula": "/usr/share/scummvm/drascula/audio"}


class Bench:
    """Runs mixtape in the guest, in the scenario's folder."""

    def __init__(self, guest: Guest, share: Path, name: str) -> None:
        self.guest = guest
        self.share = share
        self.folder = share / name
        self.in_guest = f"/share/{name}"
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir()

    def run(self, script: str) -> Result:
        return self.guest.run(f"PATH=/share:$PATH; cd {self.in_guest}\n{script}")

    def expect(self, script: str, status: int, *texts: str) -> None:
        result = self.run(script)
        assert result.status == status and all(text in result.out + result.err for text in texts), f"{script}\n{result}"

    def insert_blank(self, minutes: int = 80, drive: int = 0) -> None:
        self.guest.insert_blank(f"{self.in_guest}/written/disc", minutes, drive)

    def sources(self) -> list[Path]:
        tracks = discs.planned_tracks(self.folder / "mixtapes/plan.json")
        return [self.share / Path(track["path"]).relative_to("/share") for track in tracks]

    def check_audio(self, title: str = "Mixtape 1") -> None:
        tracks = discs.planned_tracks(self.folder / "mixtapes/plan.json")
        discs.check_audio_disc(self.folder / "written/disc.toc", tracks, self.sources(), title)

    def check_data(self) -> None:
        self.expect("mixtape export mixtapes --as iso --disc 1 --out image", 0)
        discs.check_data_disc(self.folder / "written/disc.bin", self.folder / "image/disc-01.iso", self.sources())

    def pack_small(self, medium: str) -> None:
        self.expect(f"mixtape pack ../pieces/0[1-8].wav --cd {medium} --max-per-album auto", 0)


def prepare_music(share: Path) -> None:
    """The two soundtracks as they are, as WAV to fill discs with, and cut into 99 short pieces."""
    if (share / "pieces/99.wav").exists():
        return
    for album, folder in MUSIC.items():
        shutil.copytree(folder, share / "music" / album, dirs_exist_ok=True)
    songs = sorted((share / "music").rglob("*.ogg"))
    for folder in ("wav", "pieces"):
        (share / folder).mkdir(exist_ok=True)
    for number, song in enumerate(songs, 1):
        write_wav(song, share / f"wav/{number:02}.wav", [], song.stem)
    for number in range(1, 100):
        cut = ["-ss", str(number % 3), "-t", str(3.5 + number / 50)]
        write_wav(songs[number % len(songs)], share / f"pieces/{number:02}.wav", cut, f"Pièce {number}")


def write_wav(song: Path, target: Path, cut: list[str], title: str) -> None:
    tags = ["-map_metadata", "-1", "-metadata", f"title={title}", "-metadata", f"artist=Band {target.stem}"]
    subprocess.run(["ffmpeg", "-v", "error", "-y", "-i", song, *cut, "-ar", "44100", "-ac", "2", *tags, target], check=True)


def real_music_as_data(bench: Bench) -> None:
    bench.insert_blank()
    bench.expect("mixtape pack ../music --discs 1 && mixtape burn mixtapes --yes", 0, "burned and verified")
    bench.check_data()


def real_music_as_audio(bench: Bench) -> None:
    bench.insert_blank()
    bench.expect("mixtape pack ../music --cd 10min --discs 1 --title Été && mixtape burn mixtapes --yes", 0, "burned")
    bench.check_audio("Été")


def ninety_nine_tracks(bench: Bench) -> None:
    bench.insert_blank()
    bench.expect("mixtape pack ../pieces --cd 80min && mixtape burn mixtapes --yes", 0, "99 tracks", "burned")
    bench.check_audio()


def full_data_disc(bench: Bench) -> None:
    bench.insert_blank()
    bench.expect("mixtape pack ../wav --discs 1 && mixtape burn mixtapes --yes", 0, "99.9%", "burned and verified")
    bench.check_data()


def full_audio_disc(bench: Bench) -> None:
    bench.insert_blank()
    bench.expect("mixtape pack ../wav --cd 80min --discs 1 && mixtape burn mixtapes --yes", 0, "burned")
    _, tracks = discs.read_audio_disc(bench.folder / "written/disc.toc")
    sectors = sum(track.gap_sectors + len(track.samples) // discs.SAMPLES_PER_SECTOR for track in tracks)
    assert sectors > 359_800, f"the disc has only {sectors} sectors"
    bench.check_audio()


def blank_too_small(bench: Bench) -> None:
    bench.insert_blank(74)
    bench.expect("mixtape pack ../wav --discs 1 && mixtape burn mixtapes --yes", 1, "is too small")
    bench.expect("xorriso -outdev /dev/sr0 -toc", 0, "is blank")


def used_and_mounted_disc(bench: Bench) -> None:
    bench.insert_blank()
    bench.pack_small("700MB")
    bench.expect("mixtape burn mixtapes --yes", 0, "burned and verified")
    bench.guest.connect_drives()
    bench.guest.insert_disc(f"{bench.in_guest}/written/disc")
    for medium in ("700MB", "80min"):
        bench.pack_small(medium)
        bench.expect("mixtape burn mixtapes --disc 1 --yes", 1, "is not blank")
        bench.expect("mount -o ro /dev/sr0 /mnt && mixtape burn mixtapes --disc 1 --yes", 1, "mounted", "umount /dev/sr0")
        bench.expect("umount /mnt", 0)


def empty_drive(bench: Bench) -> None:
    bench.pack_small("700MB")
    bench.expect("mixtape burn mixtapes --yes", 1, "there is no disc in /dev/sr0")
    bench.pack_small("80min")
    bench.expect("mixtape burn mixtapes --yes", 1, "waiting up to 30 s", "there is no disc in /dev/sr0")


def no_permission(bench: Bench) -> None:
    bench.insert_blank()
    for medium in ("700MB", "80min"):
        bench.pack_small(medium)
        bench.expect(f"chmod -R a+rwX . && {AS_USER} mixtape burn mixtapes --yes", 1, "no permission to use /dev/sr0")


def two_drives(bench: Bench) -> None:
    bench.guest.connect_drives(2)
    bench.insert_blank(drive=1)
    for medium in ("700MB", "80min"):
        bench.pack_small(medium)
        bench.expect("mixtape burn mixtapes --yes", 1, "several drives: /dev/sr0, /dev/sr1")
    bench.expect("mixtape burn mixtapes --yes --drive /dev/sr1", 0, "burned")
    bench.check_audio()


def interrupted_burn(bench: Bench, medium: str, presses: int) -> Result:
    """Like a terminal, this sends each Ctrl-C to the whole process group."""
    bench.insert_blank()
    bench.expect(f"mixtape pack ../pieces --cd {medium}", 0)
    result = bench.run(f"""
        set -m
        mixtape burn mixtapes --yes & burn=$!
        until [ -n "$(find written -size +100k)" ]; do kill -0 $burn || exit 99; sleep 0.2; done
        for press in $(seq {presses}); do kill -INT -$burn; sleep 0.5; done
        wait $burn
    """)
    bench.expect("! pgrep -r R,S,D 'cdrdao|xorriso' && ! ls -d /tmp/.mixtape-*", 0)
    assert "would spoil the disc" in result.err, result
    return result


def one_ctrl_c_on_audio(bench: Bench) -> None:
    assert "burned" in interrupted_burn(bench, "80min", 1).out
    bench.check_audio()


def one_ctrl_c_on_data(bench: Bench) -> None:
    assert "burned and verified" in interrupted_burn(bench, "700MB", 1).out
    bench.check_data()


def two_ctrl_c(bench: Bench) -> None:
    for medium in ("80min", "700MB"):
        bench.guest.connect_drives()
        bench.expect("rm -rf written", 0)
        result = interrupted_burn(bench, medium, 2)
        assert result.status == 130 and "the disc is spoiled" in result.err, result
        assert not (bench.folder / "mixtapes/burned.json").exists()


SCENARIOS: list[Callable[[Bench], None]] = [
    real_music_as_data, real_music_as_audio, ninety_nine_tracks, used_and_mounted_disc, empty_drive,
    no_permission, two_drives, one_ctrl_c_on_audio, one_ctrl_c_on_data, two_ctrl_c, blank_too_small,
    full_data_disc, full_audio_disc,
]


def passes(scenario: Callable[[Bench], None], guest: Guest, share: Path) -> bool:
    start = time.monotonic()
    guest.connect_drives()
    bench = Bench(guest, share, scenario.__name__)
    try:
        scenario(bench)
    except (AssertionError, OSError, subprocess.CalledProcessError):
        print(f"FAIL  {scenario.__name__}\n{traceback.format_exc()}", flush=True)
        return False
    print(f"ok    {scenario.__name__} ({time.monotonic() - start:.0f} s)", flush=True)
    shutil.rmtree(bench.folder)
    return True


def main(rig: Path, mixtape: Path, words: list[str]) -> int:
    names = set(words) - {"--record"}
    if unknown := names - {scenario.__name__ for scenario in SCENARIOS}:
        sys.exit(f"there is no scenario {', '.join(unknown)}")
    share = rig / "share"
    share.mkdir(exist_ok=True)
    shutil.copy(mixtape, share / "mixtape")
    prepare_music(share)
    with Guest(rig, share) as guest:
        if "--record" in words:
            transcripts.record(guest, Path(__file__).resolve().parents[2] / "tests/transcripts")
            return 0
        chosen = [scenario for scenario in SCENARIOS if not names or scenario.__name__ in names]
        results = [passes(scenario, guest, share) for scenario in chosen]
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:]))
