#!/usr/bin/env bash
# Uses an installed copy as its users would: runs vlzcat, and builds and runs the examples through
# pkg-config, with the shared and the static library.
#
# usage: installed.sh BINDIR LIBDIR PKGCONFIGDIR        CC, CFLAGS and LDFLAGS are honoured.
set -euo pipefail
top=$(cd "$(dirname "$0")/../.." && pwd)
bindir=$1 libdir=$2
export PKG_CONFIG_LIBDIR=$3 PKG_CONFIG_PATH='' LD_LIBRARY_PATH=$libdir

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
text=$top/testdata/prose.txt

# usage: build EXAMPLE LINK-FLAG...
build() {
    # shellcheck disable=SC2046,SC2086  # Lists of words.
    ${CC:-cc} ${CFLAGS:-} "$top/docs/examples/$1.c" $(pkg-config --cflags vlz) ${LDFLAGS:-} \
        "${@:2}" -o "$1"
}

try_examples() {
    local example
    for example in stream buffer seek; do
        build $example "$@"
    done
    bash "$top/checks/packaging/examples.sh" buffer stream
}

"$bindir/vlzcat" "$text.xz" | cmp - "$text"
echo "PASS: the installed vlzcat"

read -ra shared <<<"$(pkg-config --libs vlz)"
try_examples "${shared[@]}"
echo "PASS: the examples, through pkg-config"

if [ -f "$libdir/libvlz.a" ]; then
    read -ra libraries <<<"$(pkg-config --static --libs-only-other vlz)"
    try_examples "$libdir/libvlz.a" "${libraries[@]}"
    echo "PASS: the examples, with the static library"
fi

if pkg-config --exists vlz-lzma; then
    # shellcheck disable=SC2046,SC2086  # Lists of words.
    ${CC:-cc} ${CFLAGS:-} "$top/checks/liblzma/caller.c" ${LDFLAGS:-} $(pkg-config --libs vlz-lzma) \
        -ldl -o caller
    [ "$(./caller decode <"$text.xz")" = "1 $(wc -c <"$text.xz") $(wc -c <"$text") alone" ]
    echo "PASS: a program of liblzma's, through pkg-config"
fi

build plugin -shared -fPIC "${shared[@]}"
"$bindir/vlzhunt" --plugin=plugin --cases=50 --time=600 >report || { cat report && exit 1; }
echo "PASS: the installed vlzhunt, with its own seeds and the example plug-in"
