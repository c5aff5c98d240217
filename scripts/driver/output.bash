# The operands and the output, under the rules of common/base/output.c.

target='' # the regular file that the output replaces, if it is one
draft=''

check_inputs() {
    local input complaint
    for input in "${inputs[@]}"; do
        [[ $input == - ]] && continue
        [[ -d $input ]] && fail "$input: Is a directory"
        [[ -r $input ]] && continue
        complaint=$(stat -L -- "$input" 2>&1)
        [[ -e $input ]] && complaint='Permission denied'
        fail "$input: ${complaint##*: }"
    done
}

is_input() {
    local input
    for input in "${inputs[@]}"; do
        [[ $input == - ]] && input=/dev/stdin
        [[ -f $1 && $1 -ef $input ]] && return 0
    done
    return 1
}

create_draft() {
    draft=${target%/*}/.lzbwt-draft-$$-$SRANDOM
    attempt "$output" touch -- "$draft"
}

is_terminal() {
    if [[ $output ]]; then
        [[ -c $output ]] && { [[ -t 3 ]]; } 3>> "$output"
    else
        [[ -t 1 ]]
    fi
}

check_output() {
    local name=${output:-standard output}
    [[ $output || -e /dev/stdout ]] || fail "$name: Bad file descriptor"
    is_input "${output:-/dev/stdout}" && fail "$name: is also an input; name another output file"
    is_terminal && fail "$name: binary output to a terminal is refused; use -o FILE or a pipe"
    [[ $output ]] || return 0
    [[ -d $output || $output == */ ]] && fail "$name: cannot write: Is a directory"
    [[ -e $output && ! -w $output ]] && fail "$name: cannot write: Permission denied"
    [[ $output == /dev/stdout || $output == /dev/fd/* || (-e $output && ! -f $output) ]] && return

    # Links are followed, so that they stay links. The dot guards a name that ends in a newline.
    target=$(readlink -vf -- "$output" 2>&1 && echo .) || fail "$name: cannot write: ${target##*: }"
    target=${target%$'\n.'}
    create_draft
    rm -f -- "$draft"
    draft=''
}

# A stage does the copying, so that a signal is handled even while the reader stalls.
copy_out() {
    start_stage output cat -- "$1"
}

write_output() {
    if [[ $target ]]; then
        create_draft
        [[ -e $target ]] && chmod --reference="$target" -- "$draft"
        copy_out "$1" > "$draft"
    elif [[ $output ]]; then
        copy_out "$1" >> "$output"
    else
        copy_out "$1"
    fi
    is_running output || fail "$output: cannot write"
    await_stage output
    local cause=${stage_said[output]##*: }
    [[ ${stage_status[output]} == "$BROKEN_PIPE" || $cause == 'Broken pipe' ]] && die_by_signal PIPE
    [[ $cause ]] && fail "${output:-standard output}: cannot write: $cause"
    accept_stage output
    [[ ! $target ]] || attempt "$output" mv -fT -- "$draft" "$target"
}
