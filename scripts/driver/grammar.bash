# From the inputs to text.lz and text.slp in the scratch folder.

# Parses the inputs and builds the grammar at the same time. With --rounds the parse is kept too.
build_grammar() {
    local pipe parse stages=(text.lz)
    open_pipe
    start_tool text.lz lzparse "${parse_options[@]}" -- "${inputs[@]}" > "/dev/fd/$pipe"
    if [[ $folder ]]; then
        parse=$pipe
        open_pipe
        start_stage tee tee --output-error=exit-nopipe -- "$scratch/text.lz" \
            <&"$parse" > "/dev/fd/$pipe"
        close_descriptor "$parse"
        stages+=(tee)
    fi
    start_tool text.slp mkslp --seed "$seed" -o "$scratch/text.slp" <&"$pipe"
    close_descriptor "$pipe"
    finish_pipeline "${stages[@]}" text.slp
}

build_parse_alone() {
    run_tool text.lz lzparse "${parse_options[@]}" -o "$scratch/text.lz" -- "${inputs[@]}"
}

build_grammar_from_parse() {
    run_tool text.slp mkslp --seed "$seed" -o "$scratch/text.slp" "$scratch/text.lz"
}

# read_header [--peek] FILE: sets `header`; false if the file is not a sound file of ours.
read_header() {
    local lines key value
    declare -gA header=()
    lines=$("$tools/lzbwt-dump" -q --header "$@") || return
    while read -r key value; do
        header[$key]=$value
    done <<< "$lines"
}

# Sets `header` from the first bytes of a file that a stage has just made.
peek() {
    read_header --peek "$1" || fail "$1: cannot read its header"
}
