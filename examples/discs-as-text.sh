#!/bin/sh
# Prints a track list for each disc, from the JSON plan. Needs jq.
#
#   examples/discs-as-text.sh examples/music --cd 80min
set -eu

# Not a pipe, so that a failure of mixtape stops the script.
plan=$("${MIXTAPE:-mixtape}" pack "$@" --json)
printf '%s\n' "$plan" | jq --raw-output '
  .medium.capacity as $capacity
  | .discs[]
  | "Disc \(.number), \(100 * .used / $capacity | floor)% full",
    (.tracks[] | "  \(.artist // "Unknown") - \(.title // .path)")
'
