#!/usr/bin/env bash
# Builds for other machines and systems, each in cross/MACHINE.
#
# usage: cross.sh MACHINE...
#   i686, aarch64, s390x    Runs the tests, with Debian's cross compilers.
#   musl                    Runs the tests on that C library.
#   macos, freebsd          Only compiles, against the headers that zig ships. ZIG names a zig.
set -euo pipefail
top=$(cd "$(dirname "$0")/../.." && pwd)
jobs=${JOBS:-$(nproc)}
unset MAKEFLAGS MFLAGS MAKELEVEL CC CFLAGS CPPFLAGS LDFLAGS
declare -A debian_name=([i686]=i386 [aarch64]=arm64 [s390x]=s390x)
declare -A zig_target=([macos]=aarch64-macos [freebsd]=x86_64-freebsd)
declare -A zig_host=([macos]=aarch64-apple-darwin [freebsd]=x86_64-unknown-freebsd)

configure() {
    [ -f Makefile ] || "$top/configure" -q --enable-werror --with-cmocka "$@"
}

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
    [ -d libraries ] || fetch_libraries "$architecture"

    if [ "$1" = i686 ] && "/usr/$triplet/lib/ld-linux.so.2" --version >/dev/null 2>&1; then
        loader=-Wl,--dynamic-linker=/usr/$triplet/lib/ld-linux.so.2
    else
        emulator="$(command -v "qemu-${1/i686/i386}") -L /usr/$triplet"
    fi
    configure --build="$("$top/.build-aux/config.guess")" --host="$triplet" CC="$triplet-gcc" \
        --with-liblzma CPPFLAGS="-I$PWD/libraries/include" \
        LDFLAGS="-L$PWD/libraries/lib $loader -Wl,--disable-new-dtags \
            -Wl,-rpath,$PWD/libraries/lib:/usr/$triplet/lib"
    make -s -j"$jobs" check TESTS= >/dev/null
    [ -z "$emulator" ] || wrap_programs "$emulator"
    VLZ_EMULATOR=$emulator make -s -j"$jobs" check
}

# Debian has no popt or cmocka for musl, so they are compiled from its source packages.
build_musl_libraries() (
    rm -rf apt
    mkdir -p apt/lists/partial apt/parts apt/flat/include apt/flat/lib
    cd apt
    # shellcheck disable=SC2016  # For apt to expand.
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Origin: Debian' \
        'Identifier: Packages' | sort -u >sources.list
    apt=(apt-get -qq -o APT::Sandbox::User= -o "Dir::State::lists=$PWD/lists" -o "Dir::Cache=$PWD"
        -o "Dir::Etc::SourceList=$PWD/sources.list" -o "Dir::Etc::SourceParts=$PWD/parts")
    "${apt[@]}" update
    "${apt[@]}" source popt cmocka >/dev/null
    cp popt-*/src/popt.h cmocka-*/include/cmocka.h flat/include/
    musl-gcc -w -O2 -fPIC -D_GNU_SOURCE -DHAVE_STPCPY -DHAVE_STRERROR -DPACKAGE='"popt"' \
        -DPOPT_SYSCONFDIR='"/etc"' -c popt-*/src/*.c
    ar cr flat/lib/libpopt.a ./*popt*.o
    musl-gcc -w -O2 -fPIC -DHAVE_{SIGNAL,INTTYPES,STRINGS}_H -Iflat/include \
        -I"$(echo cmocka-*/include)" -c cmocka-*/src/cmocka.c
    ar cr flat/lib/libcmocka.a cmocka.o
    mv flat ../libraries
    cd .. && rm -rf apt
)

check_musl() {
    sh "$top/checks/tools/need.sh" musl-tools dpkg-dev
    [ -d libraries ] || build_musl_libraries
    configure CC=musl-gcc --without-liblzma CPPFLAGS="-isystem $PWD/libraries/include" \
        LDFLAGS="-L$PWD/libraries/lib"
    make -s -j"$jobs" check
}

find_zig() {
    if command -v "${ZIG:-zig}"; then
        return
    elif [ -z "${ZIG:-}" ] && command -v micromamba >/dev/null; then
        [ -d ../zig ] || micromamba create -q -y -p "$PWD/../zig" -c conda-forge 'zig>=0.15' >&2
        echo "$PWD/../zig/bin/zig"
    else
        echo "cross.sh: this needs zig 0.15 or later, or micromamba to install it" >&2
        return 1
    fi
}

# The headers of popt, cmocka and liblzma are this machine's, and nothing is linked with them.
compile_for() {
    local zig
    zig=$(find_zig)
    sh "$top/checks/tools/need.sh" libpopt-dev libcmocka-dev liblzma-dev
    mkdir -p include
    cp -R /usr/include/{popt.h,cmocka.h,lzma.h,lzma} include/
    export ZIG_GLOBAL_CACHE_DIR=$PWD/../zig-cache
    configure --build="$("$top/.build-aux/config.guess")" --host="${zig_host[$1]}" \
        CC="$zig cc -target ${zig_target[$1]}" AR="$zig ar" RANLIB="$zig ranlib" \
        CPPFLAGS="-isystem $PWD/include" --with-liblzma --disable-shared \
        ac_cv_lib_{popt_poptGetContext,lzma_lzma_lzip_decoder,cmocka__cmocka_run_group_tests}=yes
    make -s -j"$jobs" objects >/dev/null
    echo "PASS: everything compiles for $1"
}

failed=
for machine; do
    if [ -n "${debian_name[$machine]:-}" ]; then
        check=check_machine
    elif [ -n "${zig_target[$machine]:-}" ]; then
        check=compile_for
    elif [ "$machine" = musl ]; then
        check=check_musl
    else
        echo "cross.sh: '$machine' is not one of: ${!debian_name[*]} musl ${!zig_target[*]}" >&2
        exit 2
    fi
    echo "== $machine"
    # In a condition, the shell would go on past a failure inside the function.
    (
        mkdir -p "cross/$machine"
        cd "cross/$machine"
        "$check" "$machine"
    ) &
    wait $! || failed+=" $machine"
done
if [ -n "$failed" ]; then
    echo "cross.sh: failed:$failed" >&2
    exit 1
fi
