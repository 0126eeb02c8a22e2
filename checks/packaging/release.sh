#!/usr/bin/env bash
# A program that was built for the last release works with today's libraries. That release is built
# from git history, and compared by abidiff and by running its own examples.
#
# usage: release.sh COMMIT        in a build folder
set -euo pipefail
top=$(cd "$(dirname "$0")/../.." && pwd)
build=$PWD
unset MAKEFLAGS MFLAGS MAKELEVEL
if ! git -C "$top" cat-file -e "$1:./configure.ac" 2>/dev/null; then
    echo "SKIP: the last release, since this tree has no history that holds $1"
    exit
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git -C "$top" archive "$1" | tar x -C "$work"
cd "$work"
{
    autoreconf -i
    ./configure CFLAGS=-g --disable-static --without-cmocka --includedir="$work/old"
    make -j"${JOBS:-$(nproc)}" libvlz.la libvlz-lzma.la install-includeHEADERS \
        install-vlzincludeHEADERS
    make -C "$build" includedir="$work/new" install-includeHEADERS install-vlzincludeHEADERS
} >log 2>&1 || { cat log && exit 1; }

# libvlz-lzma's types are liblzma's own, so its symbols are all that can change.
abidiff --no-added-syms --fail-no-debug-info --drop-private-types --headers-dir1 old \
    --headers-dir2 new .libs/libvlz.so "$build/.libs/libvlz.so"
abidiff --no-added-syms --drop-private-types --headers-dir1 old --headers-dir2 new \
    .libs/libvlz-lzma.so "$build/.libs/libvlz-lzma.so"
echo "PASS: abidiff, against $1"

export LD_LIBRARY_PATH=$build/.libs
for example in boot buffer seek stream; do
    cc -Iold "docs/examples/$example.c" -L.libs -lvlz -o $example
done
bash "$top/checks/packaging/examples.sh" boot buffer stream
echo "PASS: the examples of $1, on today's library"
