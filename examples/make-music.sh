#!/usr/bin/env bash
# Makes examples/music, examples/albums, examples/book.flac and tests/fixtures again: short
# synthesised tunes by made-up bands.
# Needs ffmpeg. The results are committed, so nothing else depends on this script.
set -euo pipefail
cd "$(dirname "$0")"

# tune FILE SEED SECONDS [FFMPEG OPTIONS...]: plucked notes on a pentatonic scale.
tune() {
  local file=$1 seed=$2 seconds=$3
  shift 3
  local step="floor(5*mod($seed*0.37+floor(4*t)*0.618*($seed+1),1))"
  local pitch="$((196 + 22 * (seed % 5)))*pow(2,floor($step*2.4)/12)"
  local note="exp(-9*mod(t,0.25))*sin(2*PI*$pitch*mod(t,0.25))"
  mkdir -p "$(dirname "$file")"
  ffmpeg -v error -y -f lavfi -i "aevalsrc='0.4*$note|0.3*$note':s=44100:d=$seconds" \
    -fflags +bitexact "$@" "$file"
}

# album FOLDER EXTENSION "OPTIONS" ALBUM_ARTIST ALBUM "ARTIST:TITLE"...
seed=0
album() {
  local folder=$1 extension=$2 owner=$4 title=$5 number=0 options entry
  read -ra options <<<"$3"
  shift 5
  for entry in "$@"; do
    number=$((number + 1)) seed=$((seed + 1))
    tune "music/$folder/0$number ${entry#*:}.$extension" "$seed" "$((4 + seed % 3)).$((seed % 7))" \
      "${options[@]}" -metadata title="${entry#*:}" -metadata artist="${entry%%:*}" \
      -metadata album_artist="$owner" -metadata album="$title" -metadata track="$number"
  done
}

rm -rf music
album "The Sine Waves/First Harmonic" mp3 "-q:a 6" "The Sine Waves" "First Harmonic" \
  "The Sine Waves:Zero Crossing" "The Sine Waves:In Phase" "The Sine Waves:Overtone" \
  "The Sine Waves feat. Low Pass:Slow Decay"
album "Low Pass/Cutoff" flac "-sample_fmt s16" "Low Pass" "Cutoff" \
  "Low Pass:Rolloff" "Low Pass:Warm Blanket"
album "Échantillon/Quarante-Quatre/CD1" ogg "-q:a 2" "Échantillon" "Quarante-Quatre (Disc 1)" \
  "Échantillon:Fréquence" "Échantillon:Côté Gauche"
album "Échantillon/Quarante-Quatre/CD2" ogg "-q:a 2" "Échantillon" "Quarante-Quatre (Disc 2)" \
  "Échantillon:Côté Droit" "Échantillon:Silence Numérique"
album "Compilations/Test Tones" m4a "-b:a 64k" "Various Artists" "Test Tones" \
  "Square One:Duty Cycle" "Pink Noise Choir:Falling Slope" "Low Pass:Corner Frequency"
album "Square One/Odd Partials" wav "-ar 22050 -ac 1" "Square One" "Odd Partials" \
  "Square One:Rising Edge" "Square One:Falling Edge"

# Twenty albums of three songs, which fill three audio discs. To keep the files small, each song is
# a second of tune and then minutes of silence.
rm -rf albums
bands=("The Sine Waves" "Low Pass" "Square One" "Pink Noise Choir" "Échantillon" "Tape Hiss"
  "The Dropouts" "Wow and Flutter" "Long Play" "Dither")
genres=(Rock Jazz Rock Folk Jazz Rock Rock Folk Rock Jazz)
firsts=(Amber Night Paper Winter Slow Copper Quiet Last Open Salt)
seconds=(Harbour Signal Garden Engine Letters Road Weather Lights)
for index in $(seq 0 19); do
  band=${bands[index % 10]} title="${firsts[index * 3 % 10]} ${seconds[index % 8]}"
  for number in 1 2 3; do
    song=$((index * 3 + number))
    name="${firsts[song % 10]} ${seconds[(song / 10 + song) % 8]}"
    tune "albums/$band/$title/0$number $name.flac" "$song" 1 -ac 1 -ar 8000 -sample_fmt s16 \
      -af "apad=whole_dur=$((143 + song * 67 % 181))" -frame_size 4608 -metadata_header_padding 0 \
      -metadata title="$name" -metadata artist="$band" -metadata album="$title" \
      -metadata genre="${genres[index % 10]}" -metadata date="$((1984 + index * 7 % 22))"
  done
  ring="sin(hypot(X-$((index * 37 % 96)),Y-$((index * 53 % 96)))/$((4 + index % 5)))"
  ffmpeg -v error -y -f lavfi -i "color=s=96x96,format=gbrp" -frames:v 1 -fflags +bitexact \
    -vf "geq=r='$((70 + index * 47 % 140))+40*$ring':g='$((60 + index * 83 % 130))+40*$ring':b='$((60 + index * 29 % 150))+30*$ring'" \
    "albums/$band/$title/cover.jpg"
done

# An audiobook of two and a half hours, with twelve chapters. It too is mostly silence.
chapters=()
for number in $(seq 12); do
  start=$(date -u -d "@$(((number - 1) * 750 + (number - 1) * 53 % 140))" +%T.000)
  key=CHAPTER$(printf %03d "$number")
  chapters+=(-metadata "$key=$start" -metadata "${key}NAME=Chapter $number")
done
tune book.flac 7 1 -ac 1 -ar 8000 -sample_fmt s16 -af apad=whole_dur=9000 -frame_size 4608 \
  -metadata_header_padding 0 -metadata title="The Long Harbour" -metadata genre=Audiobook "${chapters[@]}"

fixture() {
  local name=$1
  shift
  tune "../tests/fixtures/$name" 1 1.5 -metadata album=Fixtures -metadata title=Tone "$@"
}
fixture fragmented.m4a -b:a 32k -movflags frag_keyframe+empty_moov
fixture tone.opus -b:a 24k
fixture tone.spx
fixture tone.wma -b:a 32k
fixture tone.mka -c:a libvorbis -q:a 0
fixture tone.aac -b:a 32k
fixture tone.wv -ar 8000 -ac 1 -sample_fmt s16p
fixture tone.aiff -ar 8000 -ac 1 -write_id3v2 1
fixture flac-in-ogg.oga -c:a flac -ar 8000 -ac 1 -sample_fmt s16
fixture surround.m4a -ac 6 -b:a 64k

# ffmpeg can write neither of these. They need Debian's libjmac-java and fdkaac.
plain=$(mktemp --suffix .wav)
ffmpeg -v error -y -i ../tests/fixtures/tone.wv -fflags +bitexact -map_metadata -1 "$plain"
java -jar /usr/share/java/jmac.jar c2 "$plain" ../tests/fixtures/tone.ape
ffmpeg -v error -y -f lavfi -i "aevalsrc=0.3*sin(2*PI*440*t)|0.3*sin(2*PI*14000*t):d=2" "$plain"
fdkaac --silent --profile 5 --bitrate 48 -o ../tests/fixtures/high-efficiency.m4a "$plain"
rm "$plain"
