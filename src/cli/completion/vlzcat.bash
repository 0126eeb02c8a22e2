# shellcheck shell=bash
# Completion of vlzcat and unvlz, for bash.

_vlzcat()
{
    local options='
        --decompress --uncompress --test --list --compress --stdout --to-stdout --keep --force
        --output= --output-dir= --recursive
        --suffix= --no-sparse --no-sync --files --files0 --format= --single-stream
        --ignore-check --ignore-trailing --offset= --range= --trust-trailers --salvage
        --threads= --max-output= --memlimit= --memory=
        --memlimit-decompress= --memlimit-mt-decompress= --filters= --lzma1 --lzma2 --delta
        --x86 --arm --armthumb --arm64 --powerpc --ia64 --sparc --riscv --fast --best --extreme
        --check= --block-size= --block-list= --flush-timeout= --memlimit-compress= --no-adjust
        --filters1= --filters2= --filters3= --filters4= --filters5= --filters6= --filters7=
        --filters8= --filters9= --quiet --verbose --no-warn --robot --json --info-memory
        --filters-help --help --long-help --version'
    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} choices

    # Bash splits --format=xz into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $option == --salvage || $option == --files || $option == --files0 ]]; then
        option= # An optional value comes only after an equals sign.
    fi

    COMPREPLY=()
    case $option in
    -F | --format) choices='auto xz lzma alone lzip raw' ;;
    -C | --check) choices='none crc32 crc64 sha256' ;;
    --salvage) choices=zero ;;
    -o | --output | --output-dir | --files | --files0)
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(compgen -f -- "$word")
        return
        ;;
    -[MST]) return ;;
    *)
        if [[ $options == *" $option="* ]]; then
            return
        elif [[ $word != -* ]]; then
            local name
            compopt -o filenames 2>/dev/null
            while IFS= read -r name; do
                case $name in
                *.xz | *.txz | *.lzma | *.tlz | *.lz) COMPREPLY+=("$name") ;;
                *) [[ -d $name ]] && COMPREPLY+=("$name") ;;
                esac
            done < <(compgen -f -- "$word")
            return
        fi
        choices=$options
        ;;
    esac

    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
    if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *= ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}

complete -F _vlzcat vlzcat unvlz
