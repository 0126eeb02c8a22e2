#!/usr/bin/env bash
# Runs the linters on the given files and folders, or on the whole tree.
#
# usage: lint.sh [PATH...]        LINTERS="format tidy shell flake8 mypy" picks among them.
set -euo pipefail
cd "$(dirname "$0")/../.."

if [ $# -eq 0 ]; then
    set -- src checks testdata docs quickstart
    [ ! -d .ci ] || set -- "$@" .ci
fi
roots=("$@")
jobs=${JOBS:-$(nproc)}

files() {
    find "${roots[@]}" -type f \( "$@" \) -print0 | sort -z
}

lint_format() {
    files -name '*.[ch]' | xargs -0r clang-format --dry-run --Werror
}

# With contracts on, the analyzer sees the most code.
lint_tidy() {
    files -name '*.c' |
        xargs -0r -P "$jobs" -I{} clang-tidy --quiet {} -- -std=c11 -Isrc -Ichecks \
            -fno-caret-diagnostics -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DPACKAGE_VERSION='"0"' \
            -DVLZ_CONTRACTS -DHAVE_LIBLZMA -DPRELOADED_LIBRARY='""' -DLINKS_FOLDER='""'
}

lint_shell() {
    files -name '*.sh' -o -name '*.bash' -o -name quickstart -o -path .ci/run |
        xargs -0r shellcheck --external-sources
}

lint_flake8() {
    files -name '*.py' | xargs -0r flake8
}

# Tests need no annotations. Each folder's tools import one another, and are checked together.
lint_mypy() {
    local tools=(-name '*.py' ! -name 'test_*' ! -name '*_test.py' ! -path 'checks/cli/*')
    local folder status=0
    while IFS= read -r -d '' folder; do
        find "$folder" -maxdepth 1 "${tools[@]}" -print0 |
            xargs -0 mypy --no-error-summary --cache-dir="$cache" || status=1
    done < <(files "${tools[@]}" | xargs -0r dirname -z | sort -zu)
    return $status
}

cache=$(mktemp -d)
trap 'rm -rf "$cache"' EXIT
failed=
for linter in ${LINTERS:-format tidy shell flake8 mypy}; do
    "lint_$linter" || failed+=" $linter"
done
if [ -n "$failed" ]; then
    echo "lint: failed:$failed" >&2
    exit 1
fi
