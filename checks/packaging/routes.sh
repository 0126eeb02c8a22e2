#!/usr/bin/env bash
# Installs by each route that a user has, outside the checkout, and tries the installed copy.
#
# usage: routes.sh TARBALL DEB
set -euo pipefail
top=$(cd "$(dirname "$0")/../.." && pwd)
tarball=$(realpath "$1") deb=$(realpath "$2")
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

# The package is unpacked into a folder, so that the check leaves the system as it is.
echo "From the Debian package:"
apt-get -qq --simulate install "$deb" >/dev/null
dpkg-deb -x "$deb" "$work/deb"
libdir=$work/deb/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
PKG_CONFIG_SYSROOT_DIR=$work/deb \
    bash "$top/checks/packaging/installed.sh" "$work/deb/usr/bin" "$libdir" "$libdir/pkgconfig"
