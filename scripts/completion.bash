# shellcheck shell=bash
# Bash completion for every lzbwt program. Source it, or install it under the name of each.
# The options come from the program's --help, which prints its table of them.

# Prints each option as a line: its name, and that of its argument if it has one.
_lzbwt_options() {
    "$1" --help 2> /dev/null | sed -nE 's/^  (-[a-zA-Z], |    )(--[-a-z]+)( [A-Z][-A-Z:\/]*)?( .*|$)/\1\2\3/p' |
        sed -E 's/^(-[a-zA-Z]), (--[-a-z]+)(.*)/\1\3\n\2\3/; s/^ +//'
}

# Where it offers nothing, bash offers the names of files.
_lzbwt_complete() {
    local program=${1/#\~/$HOME} word=$2 previous=$3 option argument
    COMPREPLY=()
    while read -r option argument; do
        if [[ $option == "$previous" && $argument ]]; then
            COMPREPLY=()
            [[ $argument =~ ^(FILE|LIST|DIR)$ ]] || compopt +o default 2> /dev/null
            return 0
        fi
        [[ $word != -* || $option != "$word"* ]] || COMPREPLY+=("$option")
    done < <(_lzbwt_options "$program")
}

complete -o default -F _lzbwt_complete bwtinduce bwtround lzbwt lzbwt-cat lzbwt-dump lzgen \
    lzparse mkslp mksss repstat rlbwt-align rlbwt-export rlbwt-gather rlbwt-index rlbwt-merge \
    rlbwt-search slpquery slpwavelet
