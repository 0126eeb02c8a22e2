#!/usr/bin/env bash
# Installs the Debian packages, tries them, switches the whole machine as docs/switching.md says, undoes
# that, and removes them. All of it happens in an overlay of this system, which stays as it is.
#
# usage: packages.sh DEB...
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
top=${here%/*/*}

# usage: from_manual HEADING        Runs the first block of shell under that heading.
from_manual() {
    local fence='```'
    sed -n "/^#* $1\$/,/^$fence\$/p" "$top/docs/switching.md" | sed "1,/^${fence}sh\$/d; \$d" >/tmp/block
    [ -s /tmp/block ]
    bash -ec 'sudo() { "$@"; }; source /tmp/block' >/dev/null
}

try_packages() {
    export PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
    unset TMPDIR
    dpkg -i /mnt/*.deb >/dev/null
    local libdir
    libdir=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
    bash "$here/installed.sh" /usr/bin "$libdir" "$libdir/pkgconfig"
    bash "$here/switched.sh" vlzrun

    from_manual "A whole machine"
    bash "$here/switched.sh"
    from_manual "To undo it"
    dpkg --purge vlzcat vlzhunt libvlz-dev libvlz0 libvlz-lzma >/dev/null
    [[ $(xz --version 2>&1) == "xz (XZ Utils)"* && ! -e /usr/libexec/vlzcat ]]
    [ -z "$(grep -si vlz /etc/environment /etc/ld.so.preload; find /usr/local/bin -lname '*vlz*')" ]
    echo "PASS: the switch is undone, and the packages are removed"
}

enter_overlay() {
    local work=$1 root=$1/root
    mount -t tmpfs tmpfs "$work"
    mkdir "$work/upper" "$work/work" "$root"
    mount -t overlay -o "lowerdir=/,upperdir=$work/upper,workdir=$work/work" overlay "$root"
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mkdir -p "$root$top" "$root/mnt"
    mount --bind -o ro "$top" "$root$top"
    cp "${@:2}" "$root/mnt"
    chroot "$root" bash "$here/packages.sh" --inside
}

case $1 in
--inside) try_packages ;;
--overlay) enter_overlay "${@:2}" ;;
*)
    lintian --fail-on error "$@"
    echo "PASS: lintian"
    root=()
    [ "$(id -u)" -eq 0 ] || root=(sudo)
    if ! "${root[@]}" unshare --mount true; then
        echo "SKIP: installing the packages, which needs root and a mount namespace"
        exit
    fi
    work=$(mktemp -d)
    trap 'rmdir "$work"' EXIT
    "${root[@]}" unshare --mount bash "$here/packages.sh" --overlay "$work" "$@"
    ;;
esac
