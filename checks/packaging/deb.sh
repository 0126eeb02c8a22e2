#!/usr/bin/env bash
# Builds the Debian packages from a release tarball with debhelper, into the current folder.
#
# usage: deb.sh TARBALL        DEBFULLNAME and DEBEMAIL name the maintainer.
set -euo pipefail
umask 022
tarball=$(realpath "$1") destination=$PWD

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/source"
cd "$work/source"
tar xf "$tarball" --strip-components=1
cp -R src/debian debian
if [ -n "${DEBEMAIL:-}" ]; then
    for file in debian/control debian/changelog; do
        text=$(<"$file")
        echo "${text//The vlzcat authors <nobody@example.invalid>/"${DEBFULLNAME:-The vlzcat authors} <$DEBEMAIL>"}" >"$file"
    done
fi

# The packages are the default build, whatever the tree that asked for them was configured with.
unset MAKEFLAGS MFLAGS MAKELEVEL CFLAGS LDFLAGS
DEB_BUILD_OPTIONS=${DEB_BUILD_OPTIONS:-nocheck noautodbgsym terse} \
    dpkg-buildpackage --build=binary --no-sign --jobs="${JOBS:-auto}" >"$work/log" 2>&1 ||
    { cat "$work/log" >&2 && exit 1; }
mv -v "$work"/*.deb "$destination" | sed "s/.*-> /made /"
