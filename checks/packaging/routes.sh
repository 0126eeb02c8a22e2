#!/usr/bin/env bash
# Installs from the tarball and from a clone, outside the checkout, and tries the installed copy.
#
# usage: routes.sh TARBALL
set -euo pipefail
top=$(cd "$(dirname "$0")/../.." && pwd)
tarball=$(realpath "$1")
unset MAKEFLAGS MFLAGS MAKELEVEL

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

install_and_try() (
    cd "$work/$1"
    prefix=$work/$1-prefix
    ./configure -q --prefix="$prefix"
    make -s -j"${JOBS:-$(nproc)}" install LIBTOOLFLAGS=--quiet >/dev/null
    # Nothing installed may lean on the tree that built it.
    cd / && rm -rf "${work:?}/$1"
    bash "$top/checks/packaging/installed.sh" "$prefix/bin" "$prefix/lib" "$prefix/lib/pkgconfig"
    bash "$top/checks/packaging/switched.sh" "$prefix/bin/vlzrun"
)

echo "From the tarball:"
mkdir "$work/tarball"
tar xf "$tarball" -C "$work/tarball" --strip-components=1
install_and_try tarball

if [ -e "$top/.git" ]; then
    echo "From a clone:"
    git clone -q "$top" "$work/clone"
    autoreconf -i "$work/clone" >"$work/log" 2>&1 || { cat "$work/log" && exit 1; }
    install_and_try clone
else
    echo "SKIP: from a clone, since this tree is not one"
fi
