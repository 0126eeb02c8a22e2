#!/bin/sh
# Installs those of the named Debian packages that are missing. Elsewhere, it lists them all and
# leaves it to configure to find what is absent. Writes nothing to standard output.
#
# usage: need.sh PACKAGE...
set -eu
exec >&2 </dev/null

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian. Make sure that you have your system's equivalents of: $*"
    exit 0
fi

missing=
for package; do
    # shellcheck disable=SC2016  # The braces are dpkg-query's, not the shell's.
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

sudo=
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "Packages are missing, and so is sudo. As root, run: apt-get install$missing"
        exit 1
    fi
    sudo=sudo
fi

apt_get() {
    $sudo env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 "$@"
}

echo "Installing:$missing"
# One unreachable source fails the update, yet the others may well hold what is needed.
apt_get update || echo "The package lists could not all be updated; trying with those at hand."
# shellcheck disable=SC2086  # A list of words.
apt_get install -y --no-install-recommends $missing
