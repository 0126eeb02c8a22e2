#!/usr/bin/env bash
# Builds for other machines with Debian's cross compilers, and runs the tests there.
#
# usage: cross.sh MACHINE...        Each is i686, aarch64 or s390x, and is built in cross/MACHINE.
set -euo pipefail
top=$(cd "$(dirname "$0")/../.." && pwd)
jobs=${JOBS:-$(nproc)}
unset MAKEFLAGS MFLAGS MAKELEVEL CC CFLAGS CPPFLAGS LDFLAGS
declare -A debian_name=([i686]=i386 [aarch64]=arm64 [s390x]=s390x)

# Unpacks that machine's libraries into ./libraries. apt keeps its state there too, so that the
# system needs no foreign architecture.
fetch_libraries() (
    mkdir -p apt/lists/partial
    cd apt
    apt=(apt-get -qq -o "APT::Architecture=$1" -o "APT::Architectures=$1" -o APT::Sandbox::User=
        -o "Dir::State::lists=$PWD/lists" -o Dir::State::status=/dev/null -o "Dir::Cache=$PWD")
    "${apt[@]}" update
    "${apt[@]}" download libpopt0 libpopt-dev libcmocka0 libcmocka-dev liblzma5 liblzma-dev
    for package in *.deb; do
        dpkg-deb -x "$package" root
    done
    mkdir flat
    mv root/usr/include flat/
    mkdir flat/lib
    # The packages' links are absolute, and would lead to this machine's libraries.
    find root -type f -name 'lib*.so.*' | while read -r library; do
        name=$(basename "$library")
        cp "$library" "flat/lib/${name%.*.*}"
        ln -s "${name%.*.*}" "flat/lib/${name%%.so.*}.so"
    done
    mv flat ../libraries
    cd .. && rm -rf apt
)

# Puts a script in each program's place, so that a test can start it like any other.
wrap_programs() {
    local program
    find . \( -name .libs -o -name libraries \) -prune -o -type f -perm -u+x ! -name '*.*' -print |
        while read -r program; do
            readelf -h "$program" >/dev/null 2>&1 || continue
            mv "$program" "$program.elf"
            # shellcheck disable=SC2016  # For the script to expand.
            printf '#!/bin/sh\nexec %s -0 "$0" %q "$@"\n' "$1" "$PWD/$program.elf" >"$program"
            chmod +x "$program"
        done
}

check_machine() {
    local triplet=$1-linux-gnu architecture=${debian_name[$1]} emulator='' loader=''
    sh "$top/checks/tools/need.sh" qemu-user "gcc-$triplet" "libc6-dev-$architecture-cross"
    mkdir -p "cross/$1"
    cd "cross/$1"
    [ -d libraries ] || fetch_libraries "$architecture"

    if [ "$1" = i686 ] && "/usr/$triplet/lib/ld-linux.so.2" --version >/dev/null 2>&1; then
        loader=-Wl,--dynamic-linker=/usr/$triplet/lib/ld-linux.so.2
    else
        emulator="$(command -v "qemu-${1/i686/i386}") -L /usr/$triplet"
    fi
    [ -f Makefile ] || "$top/configure" -q --build="$("$top/.build-aux/config.guess")" \
        --host="$triplet" CC="$triplet-gcc" --enable-werror --with-cmocka --with-liblzma \
        CPPFLAGS="-I$PWD/libraries/include" \
        LDFLAGS="-L$PWD/libraries/lib $loader -Wl,--disable-new-dtags \
            -Wl,-rpath,$PWD/libraries/lib:/usr/$triplet/lib"
    make -s -j"$jobs" check TESTS= >/dev/null
    [ -z "$emulator" ] || wrap_programs "$emulator"
    VLZ_EMULATOR=$emulator make -s -j"$jobs" check
}

failed=
for machine; do
    if [ -z "${debian_name[$machine]:-}" ]; then
        echo "cross.sh: '$machine' is not one of: ${!debian_name[*]}" >&2
        exit 2
    fi
    echo "== $machine"
    # In a condition, the shell would go on past a failure inside the function.
    (check_machine "$machine") &
    wait $! || failed+=" $machine"
done
if [ -n "$failed" ]; then
    echo "cross.sh: failed:$failed" >&2
    exit 1
fi
