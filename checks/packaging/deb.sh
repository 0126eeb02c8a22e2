#!/usr/bin/env bash
# Builds a Debian package from a release tarball, into the current folder.
#
# usage: deb.sh TARBALL VERSION        DEBFULLNAME and DEBEMAIL name the maintainer.
set -euo pipefail
umask 022
tarball=$(realpath "$1") version=$2-1 destination=$PWD
architecture=$(dpkg --print-architecture)
libdir=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
tar xf "$tarball" --strip-components=1
root=$work/debian/vlzcat

# The package is the default build, whatever the tree that asked for it was configured with.
unset MAKEFLAGS MFLAGS MAKELEVEL
./configure -q --prefix=/usr --libdir="$libdir" --without-cmocka
make -s -j"${JOBS:-$(nproc)}" install-strip DESTDIR="$root" LIBTOOLFLAGS=--quiet \
    zshcompletiondir=/usr/share/zsh/vendor-completions >/dev/null
rm "$root$libdir"/libvlz*.la
chmod 644 "$root$libdir"/libvlz*.so.*.*
find "$root/usr/share/man" -type f -exec gzip -9n {} +
install -Dm644 COPYING "$root/usr/share/doc/vlzcat/copyright"

mkdir "$root/DEBIAN"
printf "%s 0 vlzcat (>= $2)\n" libvlz libvlz-lzma >"$root/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
cat >debian/control <<END
Source: vlzcat

Package: vlzcat
Architecture: any
END
depends=$(dpkg-shlibdeps -O "$root"/usr/bin/* "$root$libdir"/libvlz*.so.*.*)

cat >"$root/DEBIAN/control" <<END
Package: vlzcat
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The vlzcat authors} <${DEBEMAIL:-vlzcat@example.invalid}>
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: ${depends#shlibs:Depends=}
Section: utils
Priority: optional
Description: decoder for .xz, .lzma and .lz files
 vlzcat takes the place of xzcat. It also reads ranges of large files, and
 salvages damaged ones. This package holds the commands, the library libvlz
 and its headers, and libvlz-lzma, which gives liblzma's programs the decoder.
END
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "$destination/vlzcat_${version}_$architecture.deb"
