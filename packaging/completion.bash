# shellcheck shell=bash
# Completion for fbscene. It reads the program's --help, so it knows what this version takes.

# _fbscene_offer COMPGEN-OPTION...
_fbscene_offer() {
    mapfile -t COMPREPLY < <(compgen "$@" -- "$word")
}

# Reads a help text, and prints the names in its indented lists that match a pattern.
_fbscene_listed() {
    sed -En "s/^  ($1)( .*)?\$/\\1/p" | grep -vx fbscene
}

_fbscene() {
    local program=$1 word=$2 previous=$3 help value

    if ((COMP_CWORD == 1)); then
        _fbscene_offer -W "$("$program" --help | _fbscene_listed '[a-z]+') --help --version"
        return
    fi
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return 0

    # Bash splits --name=value into three words.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    if [[ $previous =~ ^-[-a-z]+$ ]]; then
        value=$(sed -En "s/^  $previous ([^ ]+).*/\\1/p" <<<"$help")
    fi

    case ${value-} in
    *'|'*) _fbscene_offer -W "${value//|/ }" ;;
    GROUP) _fbscene_offer -g ;;
    FILE | PATH | FIFO | *.png) _fbscene_offer -f ;;
    ?*) COMPREPLY=() ;;
    *)
        if [[ $word == -* ]]; then
            _fbscene_offer -W "$(_fbscene_listed '-[-a-z]+' <<<"$help")"
        elif [[ $previous == blank ]]; then
            _fbscene_offer -W 'on off'
        elif [[ $previous == key ]]; then
            _fbscene_offer -W 'Left Right Up Down Return Escape Tab BackSpace space Home End'
        elif [[ $previous == load || $previous == screenshot || $help == *SCENE* ]]; then
            _fbscene_offer -f
        else
            _fbscene_offer -W "$(_fbscene_listed '[a-z][-a-z]*' <<<"$help")"
        fi
        ;;
    esac
}

complete -o filenames -F _fbscene fbscene
