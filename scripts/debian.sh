# shellcheck shell=sh
# Sourced by the scripts that install what they need from Debian.

# Takes pairs of a program or a path, and the package that has it.
install_missing() {
    missing=
    for pair in "$@"; do
        command -v "${pair%:*}" > /dev/null || [ -e "${pair%:*}" ] || missing="$missing ${pair#*:}"
    done
    [ -n "$missing" ] || return 0
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    $as_root apt-get update -qq
    # shellcheck disable=SC2086 # one word for each package
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $missing
}
