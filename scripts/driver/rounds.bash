# The doubling rounds. One chain of bwtround and rlbwt-merge leads from ELL to 2 ELL; the .sss files
# need only the grammar, so mksss runs ahead of the chain in the slots that it leaves free.

readonly FIRST_ELL=16
readonly MAX_ROUNDS_AHEAD=8 # beyond this, mksss would cost memory and only wait for the chain

chain_ell=0   # of the latest .rlbwt
ahead_ell=0   # of the next .sss to start
text_length=0
fresh=()      # the files of this round that are still in the scratch folder

has_file() {
    [[ -e $folder/$1 ]]
}

was_started() {
    is_running "$1" || [[ ${stage_status[$1]-} ]]
}

# start_file NAME TOOL ARGUMENT...
start_file() {
    has_file "$1" || was_started "$1" || start_tool "$@" -o "$scratch/$1"
}

start_set() {
    start_file "$1.sss" mksss -l "$1" "$folder/text.slp"
}

# No round starts from an ELL of n or more.
run_ahead() {
    local reach=$((job_limit < MAX_ROUNDS_AHEAD ? job_limit + 1 : MAX_ROUNDS_AHEAD))
    while ((${#stage_pid[@]} < job_limit && ahead_ell < text_length &&
        ahead_ell >> reach <= chain_ell)); do
        start_set "$ahead_ell"
        ahead_ell=$((2 * ahead_ell))
    done
}

# Waits for the file $1, keeping the slots busy, and sets `path` to it. A stage that ran ahead is
# heard, and its file kept, only from here, so neither depends on how far ahead it ran.
await_file() {
    path=$folder/$1
    was_started "$1" || return 0
    while is_running "$1"; do
        run_ahead
        await_any_stage
    done
    report "$1:"
    accept_stage "$1"
    path=$scratch/$1
    fresh+=("$path")
}

keep_round() {
    ((${#fresh[@]} == 0)) || mv -ft "$folder" -- "${fresh[@]}" ||
        fail "$folder: cannot move the round's files there"
    fresh=()
}

make_file() {
    start_file "$@"
    await_file "$1"
}

double_ell() {
    local ell=$chain_ell next=$((2 * chain_ell)) runs=$folder/$chain_ell.rlbwt path set patch
    start_set "$ell"
    await_file "$ell.sss"
    set=$path
    make_file "$next.patch" bwtround "$folder/text.slp" "$runs" "$set"
    patch=$path
    make_file "$next.rlbwt" rlbwt-merge "$runs" "$patch"
    keep_round
    chain_ell=$next
}

is_finished() {
    peek "$1"
    [[ ! ${header[ell]-} ]]
}

# Takes text.slp in the folder to the finished file, and sets `result` to that.
run_rounds() {
    chain_ell=$FIRST_ELL ahead_ell=$FIRST_ELL
    peek "$folder/text.slp"
    text_length=${header[n]}
    make_file "$FIRST_ELL.rlbwt" bwtround --base -l "$FIRST_ELL" "$folder/text.slp"
    keep_round
    until is_finished "$folder/$chain_ell.rlbwt"; do
        double_ell
    done
    stop_stages
    report "finished at ell = $chain_ell"
    result=$folder/$chain_ell.rlbwt
}
