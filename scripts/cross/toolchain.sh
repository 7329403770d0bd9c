# shellcheck shell=sh
# Sourced by the scripts that build for another system on Debian. It needs micromamba.
#
# conda-forge has standard libraries for macOS and for Microsoft's linker, which are enough to lint.
# It has none for MinGW, so that one is built from source.

. scripts/debian.sh

CROSS_VERSION=1.96.0
CROSS_TOOLS=${MIXTAPE_CROSS_TOOLS:-$PWD/target/cross-tools}
WINDOWS=x86_64-pc-windows-gnu

use_cross_compiler() {
    [ -x "$CROSS_TOOLS/bin/rustc" ] ||
        micromamba create -qy -p "$CROSS_TOOLS" -c conda-forge --no-deps \
            "rust=$CROSS_VERSION" "rust-src=$CROSS_VERSION" \
            "rust-std-x86_64-unknown-linux-gnu=$CROSS_VERSION" \
            "rust-std-x86_64-pc-windows-msvc=$CROSS_VERSION" \
            "rust-std-aarch64-apple-darwin=$CROSS_VERSION"
    PATH=$CROSS_TOOLS/bin:$PATH
}

# Runs a cargo command, such as `build --release`, for Windows.
cargo_for_windows() (
    install_missing x86_64-w64-mingw32-gcc:gcc-mingw-w64-x86-64-win32
    use_cross_compiler
    export RUSTC_BOOTSTRAP=1
    libraries=$CROSS_TOOLS/lib/rustlib/$WINDOWS/lib
    mkdir -p "$libraries"
    for part in rsbegin rsend; do
        [ -f "$libraries/$part.o" ] || rustc --target $WINDOWS --emit=obj -o "$libraries/$part.o" \
            "$CROSS_TOOLS/lib/rustlib/src/rust/library/rtstartup/$part.rs"
    done
    command=$1
    shift
    cargo "$command" --locked -Zbuild-std --target $WINDOWS "$@"
)

# Makes a Windows of its own, which never touches the user's ~/.wine.
use_wine() {
    install_missing wine:wine /usr/lib/wine/wine64:wine64 x86_64-w64-mingw32-gcc:gcc-mingw-w64-x86-64-win32
    # micromamba refuses a folder that it has not made.
    use_cross_compiler
    export WINEPREFIX="$CROSS_TOOLS/wine" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" LC_ALL=C.UTF-8
    random=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -f "$random" ] && return
    mkdir -p "$WINEPREFIX"
    # Wine's server keeps a pipe open for ever, so its output goes to a file.
    wine winecfg -v win10 > "$WINEPREFIX/setup.log" 2>&1
    [ -f "$random" ] || x86_64-w64-mingw32-gcc -shared -o "$random" scripts/cross/process-prng.c -ladvapi32
}
