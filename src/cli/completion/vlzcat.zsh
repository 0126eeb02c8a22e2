#compdef vlzcat unvlz

_arguments -s -S \
    {-d,--decompress}'[decode]' \
    '--uncompress[the same as --decompress]' \
    {-t,--test}'[decode and verify, but write nothing]' \
    {-l,--list}'[describe the files from their headers]' \
    {-z,--compress}'[only as xz or lzma\: run the real program]' \
    {-c,--stdout}'[write to standard output; keep the input]' \
    '--to-stdout[the same as --stdout]' \
    {-o+,--output=}'[write to FILE, once complete; keep the input]:file:_files' \
    '--output-dir=[decode to files beneath DIR; keep the input]:directory:_files -/' \
    {-r,--recursive}'[take the compressed files beneath a directory]' \
    {-k,--keep}'[do not remove the input]' \
    {-f,--force}'[overwrite; with -c, copy unknown input as it is]' \
    {-S+,--suffix=}'[also accept this suffix]:.suf: ' \
    '--no-sparse[write runs of zeros instead of holes]' \
    '--no-sync[do not sync before removing or replacing a file]' \
    '--files=-[read names, one a line, from FILE or stdin]::file:_files' \
    '--files0=-[the same, with a null byte after each name]::file:_files' \
    {-F+,--format=}'[auto, xz, lzma (or alone), lzip or raw]:format:(auto xz lzma alone lzip raw)' \
    '--single-stream[stop after the first stream; keep the input]' \
    '--ignore-check[do not verify the integrity check]' \
    '--ignore-trailing[ignore data after the last stream; keep the input]' \
    '--offset=[start reading at this byte; keep the input]:offset: ' \
    '--trust-trailers[for --range, believe the sizes in .lz trailers]' \
    '*--range=[write only these decoded bytes]:start\:length: ' \
    '--salvage=-[go on after damage; zero fills what is lost]::zero:(zero)' \
    {-T+,--threads=}'[use at most NUM threads; 0, the default, is all]:num: ' \
    '--max-output=[fail if a file decodes to more than SIZE]:size: ' \
    {-M+,--memlimit=}'[set every memory limit\: bytes, or % of RAM]:limit: ' \
    '--memory=[the same as --memlimit]:limit: ' \
    '--memlimit-decompress=[fail rather than use more memory]:limit: ' \
    '--memlimit-mt-decompress=[use fewer threads rather than more memory]:limit: ' \
    '--filters=[the whole chain]:chain: ' \
    '--lzma1=-[LZMA1]::opts: ' \
    '--lzma2=-[LZMA2]::opts: ' \
    '--delta=-[Delta]::opts: ' \
    '--x86=-[x86 branches]::opts: ' \
    '--arm=-[ARM branches]::opts: ' \
    '--armthumb=-[ARM-Thumb branches]::opts: ' \
    '--arm64=-[ARM64 branches]::opts: ' \
    '--powerpc=-[PowerPC branches]::opts: ' \
    '--ia64=-[IA-64 branches]::opts: ' \
    '--sparc=-[SPARC branches]::opts: ' \
    '--riscv=-[RISC-V branches]::opts: ' \
    '-0[LZMA2 with a dictionary of 256 KiB]' \
    '-1[LZMA2 with a dictionary of 1 MiB]' \
    '-2[LZMA2 with a dictionary of 2 MiB]' \
    '-3[LZMA2 with a dictionary of 4 MiB]' \
    '-4[LZMA2 with a dictionary of 4 MiB]' \
    '-5[LZMA2 with a dictionary of 8 MiB]' \
    '-6[LZMA2 with a dictionary of 8 MiB (the default)]' \
    '-7[LZMA2 with a dictionary of 16 MiB]' \
    '-8[LZMA2 with a dictionary of 32 MiB]' \
    '-9[LZMA2 with a dictionary of 64 MiB]' \
    '--fast[the same as -0]' \
    '--best[the same as -9]' \
    {-e,--extreme}'[go back to the last preset]' \
    {-C+,--check=}'[ignored]:name:(none crc32 crc64 sha256)' \
    '--block-size=[ignored]:size: ' \
    '--block-list=[ignored]:sizes: ' \
    '--flush-timeout=[ignored]:num: ' \
    '--memlimit-compress=[ignored]:limit: ' \
    '--no-adjust[ignored]' \
    '--filters1=[ignored]:chain: ' \
    '--filters2=[ignored]:chain: ' \
    '--filters3=[ignored]:chain: ' \
    '--filters4=[ignored]:chain: ' \
    '--filters5=[ignored]:chain: ' \
    '--filters6=[ignored]:chain: ' \
    '--filters7=[ignored]:chain: ' \
    '--filters8=[ignored]:chain: ' \
    '--filters9=[ignored]:chain: ' \
    '*'{-q,--quiet}'[hide warnings; twice, errors too]' \
    '*'{-v,--verbose}'[show progress, or list in more detail]' \
    {-Q,--no-warn}'[exit with 0 after a warning]' \
    '--robot[print machine-readable forms]' \
    '--json[with --list or --test, print JSON]' \
    '--info-memory[show the memory limits, and exit]' \
    '--filters-help[show the syntax of --filters, and exit]' \
    {-h,--help}'[show the common options, and exit]' \
    {-H,--long-help}'[show every option, and exit]' \
    {-V,--version}'[show the version and the build, and exit]' \
    '*:compressed file:_files -g "*.(xz|txz|lzma|tlz|lz)(-.)"'
