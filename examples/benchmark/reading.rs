//! How much of a library of real audio is read, how a slow drive is used, and what a long book costs.

use anyhow::{Context, Result};

use crate::measure::Bench;

const FORMATS: &str = "mp3 flac ogg m4a opus";
const FILES_OF_EACH: usize = 60;
/// What a network share takes for one call.
const DELAY_SECONDS: f64 = 0.002;
const FILE_CALLS: &str = "openat,statx,read,pread64,getdents64";

pub fn run(bench: &mut Bench) -> Result<()> {
    let seconds = bench.scaled(240_000) as f64 / 1000.0;
    let copies = bench.scaled(FILES_OF_EACH);
    bench.shell(&format!(
        "set -e; for kind in {FORMATS}; do
           ffmpeg -v error -f lavfi -i anoisesrc=c=pink:a=0.3:r=44100:d={seconds} -ac 2 song.$kind
           for n in $(seq {copies}); do mkdir -p music/$n; cp song.$kind music/$n/$kind.$kind; done
         done"
    ))?;
    let library = last_number(bench, "du -sb music | cut -f1")?;
    for (what, flags, most) in [("one disc", "--discs 1", 5.0), ("all discs", "", 10.0)] {
        let read = bytes_read(bench, &format!("pack music --cd 80min {flags}"))?;
        let what = format!("{what} by time: {:.0} of {:.0} MB read", read / 1e6, library / 1e6);
        bench.judge(&what, 100.0 * read / library, most, "percent");
    }
    slow_drive(bench)?;
    long_book(bench)
}

/// A shell's count includes that of the programs which it has waited for.
fn bytes_read(bench: &Bench, command: &str) -> Result<f64> {
    let count = "sed -n 's/rchar: //p' /proc/$$/io";
    last_number(bench, &format!("\"$MIXTAPE\" {command} --no-cache --dry-run && {count}"))
}

fn last_number(bench: &Bench, script: &str) -> Result<f64> {
    let output = bench.shell(script)?.output;
    Ok(output.lines().last().context("nothing was printed")?.trim().parse()?)
}

/// strace delays each call. One after another, they would take the sum of those delays.
fn slow_drive(bench: &mut Bench) -> Result<()> {
    let albums = bench.scaled(200);
    bench.shell(&format!(
        "set -e; for kind in {FORMATS}; do
           ffmpeg -v error -i song.$kind -t 12 short.$kind
           for n in $(seq {albums}); do mkdir -p many/$n; cp short.$kind many/$n/$kind.$kind; done
         done"
    ))?;
    let micros = DELAY_SECONDS * 1e6;
    let run = bench.shell(&format!(
        "strace -f -o calls.txt --seccomp-bpf -e trace={FILE_CALLS} -e inject={FILE_CALLS}:delay_enter={micros} \
           \"$MIXTAPE\" pack many --cd 80min --no-cache --dry-run"
    ))?;
    let in_turn = DELAY_SECONDS * last_number(bench, "grep -c DELAYED calls.txt")?;
    bench.ratio("a slow drive, against one call at a time", run.seconds, in_turn, 1.0 / 8.0);
    Ok(())
}

/// Forty hours with no chapters, and a pause every ten seconds.
fn long_book(bench: &mut Bench) -> Result<()> {
    let loops = bench.scaled(2400) - 1;
    let disc = if bench.is_smoke { "1min" } else { "80min" };
    for kind in ["mp3", "m4b"] {
        bench.shell(&format!(
            "ffmpeg -v error -f lavfi -i 'aevalsrc=random(0)*gt(mod(t\\,10)\\,1)/3:s=22050:d=60' -b:a 32k minute.{kind}
             ffmpeg -v error -stream_loop {loops} -i minute.{kind} -c copy book.{kind}"
        ))?;
        let pack = bench.shell(&format!("\"$MIXTAPE\" pack book.{kind} --cd {disc} --in-order"))?;
        let decode = bench.shell(&format!("ffmpeg -v error -i book.{kind} -f null -"))?;
        bench.ratio(
            &format!("cutting a book ({kind}), against decoding it"),
            pack.seconds,
            decode.seconds,
            0.25,
        );
        bench.memory("the same", &pack, 200.0);
        let export = bench.shell("\"$MIXTAPE\" export --as audio --disc last --out out")?;
        bench.memory(&format!("its last disc, in {:.0} s", export.seconds), &export, 200.0);
    }
    Ok(())
}
