#!/usr/bin/env bash
# Runs the examples that were built in the current folder: those named, which decode standard input, and
# seek.
#
# usage: examples.sh EXAMPLE...
set -euo pipefail
text=$(cd "$(dirname "$0")/../.." && pwd)/testdata/prose.txt

for example; do
    for suffix in xz lzma lz; do
        "./$example" <"$text.$suffix" | cmp - "$text"
    done
    if head -c 1000 "$text.xz" | "./$example" >/dev/null 2>&1; then
        echo "FAIL: $example accepts a truncated file" >&2
        exit 1
    fi
done
./seek "$text.blocks.xz" 10000 | cmp - <(head -c 14096 "$text" | tail -c 4096)
