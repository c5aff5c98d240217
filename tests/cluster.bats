#!/usr/bin/env bats
# On a cluster's node, the job's limits are heeded, and its file systems lose no work.

load stages

use_plain_build # the sanitizers must be the first library, and need much address space

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    sample_text >text
    lzparse text -o text.lz
    lzbwt text -o text.rlbwt
    head -c 2000000 /dev/zero | tr '\0' '\n' >lines
    lzbwt --lines --index lines -o lines.rlbwt
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR"/* .
    keep_watch
}

on_node() {
    LD_PRELOAD=$PLAIN_BUILD/mocks/cluster_node.so NODE_FILES=$PWD/node "$@"
}

# cgroup LINE FILE VALUE: the process is in the group of that line, and the file has that value.
cgroup() {
    mkdir -p node/proc/self "node/sys/fs/cgroup/${2%/*}"
    echo "$1" >>node/proc/self/cgroup
    echo "$3" >"node/sys/fs/cgroup/$2"
}

# The threads and the memory that a stage takes.
limits() {
    on_node bwtinduce -v text.lz -o out/new 2>&1 | grep 'at most'
}

# within MEGABYTES COMMAND...: its peak is no more. Sets `status` and `output` as `run` does.
within() {
    local peak
    run "$PLAIN_BUILD/bench/measure" cost "${@:2}"
    read -r _ peak <cost
    echo "${*:2}: $peak of $1 MB; $output"
    ((${peak%.*} <= $1))
}

# fits_after REFUSALS MEGABYTES ARGUMENT...: lzbwt, with that much and then with what it advises.
fits_after() {
    local refusals=$1 limit=$2
    for (( ; refusals >= 0; refusals--)); do
        within "$limit" lzbwt --memory "${limit}M" "${@:3}" -o out/new || return
        ((status)) || return 0
        [[ $output =~ ": ${limit}M of memory is too little".*'; try --memory '([0-9]+)M$ ]] || return
        limit=${BASH_REMATCH[1]}
    done
    return 1
}

@test "a cgroup's limit is found after long lines, and as memory.high" {
    for number in {2..12}; do cgroup "$number:pids:/$(printf %0250d 0)" pids/pids.max 1; done
    cgroup 0::/pod/job pod/memory.high 77000000
    [[ $(limits) == *'at most 77 MB' ]]
}

@test "the cores are found among 4096, and under either name of their cgroup" {
    [[ $(NODE_CORES=5 limits) == *' 5 threads'* ]]
    cgroup 4:cpuacct,cpu:/job cpu,cpuacct/job/cpu.cfs_quota_us 300000
    cgroup 3:pids:/job cpu,cpuacct/job/cpu.cfs_period_us 100000
    [[ $(NODE_CORES=5 limits) == *' 3 threads'* ]]
}

@test "--memory above the cgroup's limit gets one hint, and the lower limit" {
    cgroup 0::/job job/memory.max 50000000
    for call in 'lzbwt text' 'lzparse text' 'bwtinduce text.lz' 'rlbwt-index text.rlbwt'; do
        # shellcheck disable=SC2086 # they are words
        says 0 "${call% *}: --memory 1G is more than *cgroup*50M" on_node $call --memory 1G -o out/new
        # shellcheck disable=SC2086
        says 0 '' on_node $call --memory 50M -o out/new
    done
    says 1 '*: 50M of memory is too little for *; give the job more, and try --memory *M' \
        on_node lzbwt -q --memory 1G --lines lines -o out/new
}

@test "without --memory, a refusal advises a larger job, and that is enough" {
    cgroup 0::/job job/memory.max 9000000
    for program in rlbwt-search rlbwt-align lzbwt-cat repstat; do
        says 1 "$program: 9M of memory is too little for starting; run it in a job * with 31M" \
            on_node "$program" text.rlbwt </dev/null
    done
    cgroup 0::/job job/memory.max 80000000
    run -1 on_node rlbwt-search --locate lines.rlbwt -e A
    [[ $output == *'too little'*'run it in a job or on a machine with '*M ]]
    advice=${output##* }
    cgroup 0::/job job/memory.max "${advice%M}000000"
    on_node rlbwt-search --locate lines.rlbwt -e A
}

@test "under ulimit -v or -d, the stages plan for less" {
    for flag in -v -d; do
        said=$(ulimit "$flag" 200000 && limits)
        [[ $said == *'at most 122 MB' ]]
    done
}

@test "under any ulimit -n, the result is right or the error says why, and no round is lost" {
    limited() ( # bats has descriptors of its own
        for descriptor in {3..20}; do exec {descriptor}>&-; done
        ulimit -n "$1" && exec timeout 60 lzbwt "${@:2}"
    )
    lzbwt --rounds rounds text -o out/new
    cp -r rounds whole
    for route in --method=auto --memory=1G --rounds=rounds; do
        for count in {4..12}; do
            rm -f out/new
            run limited "$count" "$route" text -o out/new
            diff -r rounds whole
            if ((status)); then
                [[ $status == 1 && ${#lines[@]} == 1 && $output == *'Too many open files' ]]
            else
                cmp out/new text.rlbwt
            fi
        done
        ((status == 0))
    done
}

@test "a long list of files and a long name stay within --memory" {
    folder=$(printf %0200d/ 1 2 3 4 5 6 7 8 9 10)
    mkdir -p "$folder"
    echo A >"$folder/a"
    awk -v path="$folder/a" 'BEGIN { for (i = 0; i < 15000; i++) print path }' >list
    fits_after 1 25 --files-from list
    [ "$(field out/new n)" = 30001 ]
    { printf '>' && head -c 40000000 /dev/zero | tr '\0' n && printf '\nACGT\n'; } >named.fa
    fits_after 2 40 --fasta --index named.fa
}

@test "the amount to try is enough for the whole input" {
    fits_after 1 30 --lines lines
    fits_after 2 30 --lines --index lines
    cmp out/new lines.rlbwt
}

@test "searching millions of empty records takes what the manual says" {
    lzbwt --lines lines -o nameless.rlbwt
    within $((20 + 2 * 12)) rlbwt-search -q nameless.rlbwt -e A
    [[ $status == 0 && $output == A$'\t'0 ]]
    within $((20 + 2 * (27 + 70))) rlbwt-search -q --locate lines.rlbwt -e A
    ((status == 0))
}

@test "an output that cannot be synced or closed never gets its name" {
    for fault in fsync close; do
        for name in old new; do
            for program in lzparse lzbwt; do
                NODE_FAULT=$fault says 1 "*: out/$name: cannot write: *uota exceeded" \
                    on_node "$program" text -o "out/$name"
                nothing_changed
            done
        done
    done
}

@test "the rounds resume after a crash has left their files short" {
    lzbwt --rounds rounds text -o out/new
    truncate -s 0 rounds/{.lzbwt-origin,16.sss,64.rlbwt}
    truncate -s -1 rounds/32.*
    lzbwt -q --rounds rounds text | cmp - text.rlbwt
}

@test "a file system that cannot link or sync still gets the output" {
    for fault in linkat no-fsync; do
        NODE_FAULT=$fault says 0 '' on_node lzbwt text -o "$fault"
        cmp "$fault" text.rlbwt
        NODE_FAULT=$fault says 0 '' on_node lzbwt --rounds "$fault.rounds" text -o "$fault"
        cmp "$fault" text.rlbwt
        has_no_scratch . && has_no_scratch "$fault.rounds" || return
    done
}

@test "a second run waits for a folder where only regular files can be locked" {
    mkfifo slow said
    on_node lzbwt --rounds rounds slow -o first 3>&- &
    first=$!
    exec {writer}>slow # its parser has opened it, so it has the lock
    (exec {writer}>&- && on_node timeout 60 lzbwt --rounds rounds text -o second) 2>said 3>&- &
    second=$!
    line=
    read -r line <said || true
    cat text >&"$writer"
    exec {writer}>&-
    wait "$first"
    wait "$second"
    [[ $line == *'in use by another run; waiting for it' ]]
    cmp first text.rlbwt
    cmp second text.rlbwt
}
