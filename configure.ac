AC_PREREQ([2.69])
AC_INIT([vlzcat], [0.2.0])
AC_CONFIG_SRCDIR([src/vlz.h])
AC_CONFIG_AUX_DIR([.build-aux])
AC_CONFIG_MACRO_DIRS([.build-aux])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability -Wno-override])
AM_SILENT_RULES([yes])

dnl VLZ_SWITCH(NAME, DEFAULT, HELP-FLAG, HELP): an option that is either yes or no.
AC_DEFUN([VLZ_SWITCH], [
  AC_ARG_ENABLE([$1], [AS_HELP_STRING([$3], [$4])], [], [enable_$1=$2])
  AS_CASE([$enable_$1], [yes|no], [], [AC_MSG_ERROR([--enable-$1 takes no value])])])

dnl VLZ_TRY_FLAGS(FLAGS, IF-GOOD, IF-BAD): whether a program links with FLAGS and no warning.
AC_DEFUN([VLZ_TRY_FLAGS], [
  AC_MSG_CHECKING([whether $CC accepts $1])
  vlz_saved_cflags=$CFLAGS
  CFLAGS="$CFLAGS -Werror $1"
  AC_LINK_IFELSE([AC_LANG_SOURCE([[#include <string.h>
                                   int main(void) { return 0; }]])], [vlz_ok=yes], [vlz_ok=no])
  CFLAGS=$vlz_saved_cflags
  AC_MSG_RESULT([$vlz_ok])
  AS_IF([test $vlz_ok = yes], [$2], [$3])])

dnl VLZ_ADD_FLAGS(VARIABLE, FLAGS): appends FLAGS where they work.
AC_DEFUN([VLZ_ADD_FLAGS], [VLZ_TRY_FLAGS([$2], [$1="$$1 $2"])])

AC_ARG_ENABLE([contracts],
  [AS_HELP_STRING([--enable-contracts@<:@=full@:>@],
    [check the contracts at run time; with full, also what each bit's step promises])],
  [], [enable_contracts=no])
vlz_contracts=$enable_contracts
AS_CASE([$enable_contracts], [yes|no], [], [full], [enable_contracts=yes],
  [AC_MSG_ERROR([--enable-contracts takes no value but full])])
VLZ_SWITCH([assembler], [yes], [--disable-assembler], [build the portable C alone])
VLZ_SWITCH([hardening], [yes], [--disable-hardening], [leave out the hardening flags])
VLZ_SWITCH([werror], [no], [--enable-werror], [treat compiler warnings as errors])
AC_ARG_ENABLE([sanitizers],
  [AS_HELP_STRING([--enable-sanitizers@<:@=LIST@:>@],
    [build with sanitizers, findings fatal: address,undefined (the default), thread or memory])],
  [], [enable_sanitizers=no])
AS_IF([test "$enable_sanitizers" = yes], [enable_sanitizers=address,undefined])
AC_ARG_WITH([liblzma],
  [AS_HELP_STRING([--without-liblzma], [leave out libvlz-lzma, vlzrun, and the tests and vlzhunt targets that use liblzma])],
  [], [with_liblzma=check])
AC_ARG_WITH([cmocka], [AS_HELP_STRING([--without-cmocka], [leave out the unit tests])],
  [], [with_cmocka=check])

# Clang makes the faster symbol loop, and its UBSan sees more.
AC_PROG_CC([clang gcc cc])
AM_PROG_AR
# The default, cru, draws a warning from a deterministic ar.
: ${ARFLAGS=cr} ${AR_FLAGS=cr}
AC_SUBST([ARFLAGS])
LT_INIT
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR
AM_PATH_PYTHON([3.10], [], [:])
AM_CONDITIONAL([HAVE_PYTHON], [test "$PYTHON" != :])
AS_IF([test $enable_contracts = yes && test "$PYTHON" = :],
  [AC_MSG_ERROR([--enable-contracts needs Python 3.10 or later, which makes the checks])])

VLZ_DEFS="-D_GNU_SOURCE -DPACKAGE_VERSION=\\\"$PACKAGE_VERSION\\\""
AS_IF([test $enable_contracts = yes], [VLZ_DEFS="$VLZ_DEFS -DVLZ_CONTRACTS"])
AS_IF([test $vlz_contracts = yes], [VLZ_DEFS="$VLZ_DEFS -DVLZ_UNCHECKED_BITS"])
AS_IF([test $enable_assembler = no], [VLZ_DEFS="$VLZ_DEFS -DVLZ_PORTABLE"])

WARNING_CFLAGS="-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef"
WARNING_CFLAGS="$WARNING_CFLAGS -Wpointer-arith -Wwrite-strings -Wformat-security"
AS_IF([test $enable_werror = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])

# gcc 12 crashes in this pass on a loop with the 128-bit sums of the contracts' checks.
AS_IF([test $enable_contracts = yes], [VLZ_ADD_FLAGS([WARNING_CFLAGS], [-fno-predictive-commoning])])

# Sanitizers.
vlz_memory_sanitizer=no
AS_IF([test "$enable_sanitizers" != no], [
  for vlz_name in `echo "$enable_sanitizers" | tr , ' '`; do
    AS_CASE([$vlz_name], [address|undefined|thread], [], [memory], [vlz_memory_sanitizer=yes],
      [AC_MSG_ERROR([unknown sanitizer '$vlz_name': choose address, undefined, thread or memory])])
  done
  SANITIZER_CFLAGS="-fsanitize=$enable_sanitizers -fno-sanitize-recover=all -fno-omit-frame-pointer"
  VLZ_TRY_FLAGS([$SANITIZER_CFLAGS], [],
    [AC_MSG_ERROR([$CC cannot build with -fsanitize=$enable_sanitizers.
Address, thread and memory exclude each other, memory needs clang, and clang needs its run-time
libraries (libclang-rt-dev on Debian).])])
  VLZ_DEFS="$VLZ_DEFS -DVLZ_SANITIZERS=\\\"$enable_sanitizers\\\""])

# MemorySanitizer exists only where offsets have 64 bits anyway, and clang 14's misses stat64.
AS_IF([test $vlz_memory_sanitizer = no], [VLZ_DEFS="$VLZ_DEFS -D_FILE_OFFSET_BITS=64"])

AS_CASE([$enable_sanitizers], [*undefined*], [
  AC_MSG_CHECKING([whether the sanitizer sees NULL + 0])
  vlz_saved_cflags=$CFLAGS
  CFLAGS="$CFLAGS -fsanitize=undefined -fno-sanitize-recover=all"
  AC_RUN_IFELSE([AC_LANG_SOURCE([[char *volatile base; volatile int offset;
                                  int main(void) { base = base + offset; return 0; }]])],
    [vlz_sees_null=no], [vlz_sees_null=yes], [vlz_sees_null=unknown])
  CFLAGS=$vlz_saved_cflags
  AC_MSG_RESULT([$vlz_sees_null])
  AS_IF([test $vlz_sees_null = no],
    [AC_MSG_WARN([$CC cannot see NULL + 0, so that fault would go unreported; clang 14 can])])])

# Hardening. Fortified calls would bypass the sanitizers' own checks.
AS_IF([test $enable_hardening = yes], [
  AS_CASE(["$enable_sanitizers $CPPFLAGS $CFLAGS"], [*_FORTIFY_SOURCE*], [],
    ["no "*], [VLZ_ADD_FLAGS([HARDENING_CFLAGS], [-D_FORTIFY_SOURCE=2])])
  VLZ_ADD_FLAGS([HARDENING_CFLAGS], [-fstack-protector-strong])
  VLZ_ADD_FLAGS([HARDENING_CFLAGS], [-fstack-clash-protection])
  VLZ_ADD_FLAGS([HARDENING_CFLAGS], [-fcf-protection])
  VLZ_TRY_FLAGS([-fPIE -pie], [HARDENING_CFLAGS="$HARDENING_CFLAGS -fPIE" PIE_LDFLAGS=-pie])
  VLZ_ADD_FLAGS([HARDENING_LDFLAGS], [-Wl,-z,relro,-z,now,-z,noexecstack])])

# What systems lack, or call by another name.
vlz_saved_cppflags=$CPPFLAGS
CPPFLAGS="$CPPFLAGS -D_GNU_SOURCE"
AC_CHECK_MEMBER([struct stat.st_ctim], [],
  [VLZ_DEFS="$VLZ_DEFS -Dst_atim=st_atimespec -Dst_mtim=st_mtimespec -Dst_ctim=st_ctimespec"])
AC_CHECK_DECL([MAP_NORESERVE], [], [VLZ_DEFS="$VLZ_DEFS -DMAP_NORESERVE=0"],
  [#include <sys/mman.h>])
AC_CHECK_DECL([RLIMIT_AS], [], [VLZ_DEFS="$VLZ_DEFS -DRLIMIT_AS=RLIMIT_DATA"],
  [#include <sys/resource.h>])
AC_CHECK_DECL([clock_getcpuclockid], [], [VLZ_DEFS="$VLZ_DEFS -DNO_CLOCK_GETCPUCLOCKID"],
  [#include <time.h>])
CPPFLAGS=$vlz_saved_cppflags
dnl Debian's musl-gcc has the header, but an unwinder that links only with glibc.
AC_CHECK_FUNC([_Unwind_Backtrace], [], [VLZ_DEFS="$VLZ_DEFS -DNO_UNWINDER"])

VLZ_TRY_FLAGS([-Wl,--version-script=$srcdir/src/libvlz.map])
vlz_have_elf=$vlz_ok
AM_CONDITIONAL([HAVE_VERSION_SCRIPT], [test $vlz_have_elf = yes])

dnl VLZ_LIBRARY(NAME, HEADER, FUNCTION, PREFIX): sets vlz_have_NAME and PREFIX_LIBS.
AC_DEFUN([VLZ_LIBRARY], [
  vlz_have_$1=no
  AC_CHECK_HEADER([$2], [AC_CHECK_LIB([$1], [$3], [vlz_have_$1=yes $4_LIBS=-l$1])], [],
    [AC_INCLUDES_DEFAULT
     #include <setjmp.h>
     #include <stdarg.h>])
  AC_SUBST([$4_LIBS])])

VLZ_LIBRARY([popt], [popt.h], [poptGetContext], [POPT])
AS_IF([test $vlz_have_popt = no], [AC_MSG_ERROR([libpopt is missing (libpopt-dev on Debian)])])

# MemorySanitizer takes what an uninstrumented library writes for uninitialised. popt's calls are
# wrapped; liblzma is left out unless the user, who may have an instrumented one, asks for it.
AS_IF([test $vlz_memory_sanitizer = yes], [
  for vlz_name in GetNextOpt StuffArgs GetOptArg BadOption GetArgs PrintHelp; do
    POPT_LIBS="-Wl,--wrap=popt$vlz_name $POPT_LIBS"
  done
  AS_IF([test "$with_liblzma" = check], [with_liblzma=no])])

vlz_have_lzma=no
AS_IF([test "$with_liblzma" != no], [VLZ_LIBRARY([lzma], [lzma.h], [lzma_lzip_decoder], [LZMA])])
AS_IF([test "$with_liblzma$vlz_have_lzma" = yesno],
  [AC_MSG_ERROR([liblzma 5.4 or later is missing (liblzma-dev on Debian)])])
AS_IF([test $vlz_have_lzma = yes], [VLZ_DEFS="$VLZ_DEFS -DHAVE_LIBLZMA"])
vlz_saved_libs=$LIBS
AC_SEARCH_LIBS([dlopen], [dl])
AC_SUBST([DL_LIBS], [$LIBS])
LIBS=$vlz_saved_libs

vlz_have_cmocka=no
AS_IF([test "$with_cmocka" != no],
  [VLZ_LIBRARY([cmocka], [cmocka.h], [_cmocka_run_group_tests], [CMOCKA])])
AS_IF([test "$with_cmocka$vlz_have_cmocka" = yesno],
  [AC_MSG_ERROR([cmocka is missing (libcmocka-dev on Debian)])])

AM_CONDITIONAL([HAVE_LIBLZMA], [test $vlz_have_lzma = yes])
# libvlz-lzma finds liblzma by ELF's means, and the linkers that take version scripts are ELF's.
AM_CONDITIONAL([HAVE_COMPAT_LIBRARY], [test $vlz_have_lzma$vlz_have_elf = yesyes])
AM_CONDITIONAL([HAVE_CMOCKA], [test $vlz_have_cmocka = yes])
AM_CONDITIONAL([CONTRACTS], [test $enable_contracts = yes])
AM_CONDITIONAL([SANITIZERS], [test "$enable_sanitizers" != no])
AM_CONDITIONAL([MEMORY_SANITIZER], [test $vlz_memory_sanitizer = yes])
AM_CONDITIONAL([PORTABLE], [test $enable_assembler = no])

AC_SUBST([VLZ_DEFS])
AC_SUBST([WARNING_CFLAGS])
AC_SUBST([SANITIZER_CFLAGS])
AC_SUBST([HARDENING_CFLAGS])
AC_SUBST([HARDENING_LDFLAGS])
AC_SUBST([PIE_LDFLAGS])
AC_SUBST([enable_contracts])
AC_SUBST([enable_sanitizers])
AC_SUBST([enable_hardening])

AC_CONFIG_FILES([Makefile vlz.pc:src/vlz.pc.in vlz-lzma.pc:src/liblzma/vlz-lzma.pc.in])
AC_OUTPUT

AC_MSG_NOTICE([vlzcat $PACKAGE_VERSION
  compiler:   $CC $CFLAGS
  assembler:  $enable_assembler
  contracts:  $vlz_contracts
  sanitizers: $enable_sanitizers
  hardening:  $enable_hardening
  cmocka:     $vlz_have_cmocka (unit tests)
  liblzma:    $vlz_have_lzma (libvlz-lzma, vlzrun, the tests' oracle, a target of vlzhunt)])
