#!/usr/bin/env bash
# Other people's programs work in both directions, and decode with our decoder.
#
# usage: switched.sh [VLZRUN]        Without it, the whole machine must have been switched.
set -euo pipefail
text=$(cd "$(dirname "$0")/../.." && pwd)/testdata/prose.txt
run=("$@")

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# usage: on_library COMMAND...        Fails unless a stream went through libvlz-lzma.
on_library() {
    rm -rf calls
    VLZ_RECORD=calls "${run[@]}" "$@"
    grep -q '^data ' calls/*.case
}

# usage: on_command COMMAND...        Fails unless vlzcat complains of cut.xz, in its own words.
on_command() {
    "${run[@]}" "$@" 2>complaint >/dev/null || true
    grep -q 'Input is truncated at offset' complaint
}

cp "$text" prose
head -c 1000 "$text.xz" >cut.xz
"${run[@]}" tar -cJf a.tar.xz prose
"${run[@]}" tar -xOf a.tar.xz | cmp - prose
on_command tar -xJf cut.xz

[ "$("${run[@]}" xzgrep -c window "$text.xz")" = "$(grep -c window prose)" ]
on_command xzgrep window cut.xz

cp prose app.log
printf '%s\n' "$work/app.log {" "rotate 1" compress "compresscmd xz" "}" >rotate.conf
chmod 644 rotate.conf
PATH=$PATH:/usr/sbin "${run[@]}" logrotate --force --state state rotate.conf
"${run[@]}" xzcat app.log.1.xz | cmp - prose

on_library python3 -c 'import lzma, sys
data = lzma.open(sys.argv[1]).read()
sys.stdout.buffer.write(lzma.decompress(lzma.compress(data)))' "$text.xz" | cmp - prose

mkdir -m 755 package package/DEBIAN
cp prose package
printf '%s\n' "Package: sample" "Version: 1" "Architecture: all" "Maintainer: Nobody" \
    "Description: A sample" >package/DEBIAN/control
"${run[@]}" dpkg-deb -Zxz --build package a.deb >/dev/null
on_library dpkg-deb -x a.deb unpacked
cmp unpacked/prose prose
echo "PASS: tar, xzgrep, logrotate, Python and dpkg-deb, ${1:+under }${1:-on the switched machine}"
