#!/usr/bin/env bats
# Signals, stages that die, closed pipes and other runs: the driver on both routes, and the filters
# on a file system without nameless files.
# shellcheck disable=SC2317 # each_stage runs the functions

load stages

use_plain_build

# A route's options, and then the stages that it starts.
ROUTES=('--method=auto lzparse bwtinduce' '--memory=1G lzparse bwtinduce'
    '--rounds=rounds lzparse mkslp mksss bwtround rlbwt-merge')

setup_file() {
    make_samples "$BATS_FILE_TMPDIR/good"
    make_samples "$BATS_FILE_TMPDIR/other" !
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    ln -s "$BATS_FILE_TMPDIR"/{good,other} .
    keep_watch
}

# each_stage FUNCTION: calls it with `route` and `stage` set; the stage is also in the environment.
each_stage() {
    local row words
    for row in "${ROUTES[@]}"; do
        read -ra words <<<"$row"
        route=${words[0]}
        for stage in "${words[@]:1}"; do
            echo "# $route, $stage"
            rm -rf rounds
            stage=$stage "$1"
        done
    done
}

# Starts the command as `run`, the leader of a new session, by which its strays can be found.
start() {
    setsid env --default-signal "$@" 2>said 3>&- &
    run=$!
}

# ends_with STATUS
ends_with() {
    local status=0
    wait "$run" || status=$?
    cat said
    [ "$status" = "$1" ] && ! pgrep -a -s "$run" -r D,R,S,T && nothing_changed && has_no_scratch rounds
}

@test "a signal at any stage ends the driver by that signal, and leaves no process or file" {
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name != $stage ] || { echo >arrived; exec sleep 60; }'
    mkfifo arrived
    check() {
        for way in 'TERM ' 'INT -'; do # as from a scheduler; to the whole group, as by Ctrl-C
            exec {gate}<>arrived
            start spies/lzbwt -j 1 "$route" good/text -o out/old
            read -r -t 20 -u "$gate"
            kill -s "${way% *}" -- "${way#* }$run"
            ends_with $((128 + $(kill -l "${way% *}")))
            exec {gate}<&-
            [ ! -s said ]
        done
    }
    each_stage check
    lzbwt --rounds rounds good/text | cmp - good/finished.rlbwt
}

@test "the other signals of schedulers and terminals clean up too" {
    mkfifo stalled
    for program in 'lzbwt' 'lzbwt --rounds rounds' 'lzparse'; do
        for signal in HUP INT TERM USR1 USR2 XCPU; do
            # shellcheck disable=SC2086 # they are words
            start LD_PRELOAD="$POOR_MACHINE" $program stalled -o out/old
            exec {writer}>stalled # returns once the program reads
            [[ $program != lzparse ]] || ls out/.lzbwt-draft-*
            kill -s "$signal" "$run"
            ends_with $((128 + $(kill -l "$signal")))
            exec {writer}>&-
        done
    done
}

@test "a stage that is killed fails the driver, which names it" {
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name != $stage ] || kill -s KILL $$'
    check() {
        start spies/lzbwt "$route" good/text -o out/old
        ends_with 1
        [[ $(<said) == "lzbwt: "*": $stage was killed by SIGKILL"* && $(wc -l <said) == 1 ]]
    }
    each_stage check
}

@test "a stage that fails is the only one heard" {
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name != $stage ] || { echo "$mark$name: its own words" >&2; exit 1; }'
    check() {
        start mark=$'\x15' spies/lzbwt -j 4 "$route" good/text -o out/old # as a filter fails
        ends_with 1
        [ "$(<said)" = "$stage: its own words" ]
        start spies/lzbwt -j 1 "$route" good/text -o out/old # as the loader does
        ends_with 1
        [ "$(<said)" = "$stage: its own words" ]
    }
    each_stage check
}

@test "the parser does not outlive the next stage, even while it waits for input" {
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name != bwtinduce ] || kill -s KILL $$'
    mkfifo stalled
    start timeout 20 spies/lzbwt stalled -o out/old
    ends_with 1
    grep 'was killed by SIGKILL' said
}

@test "a reader that leaves ends either route quietly" {
    seq 200000 | gzip -1 | tail -c 300000 >rough # its result is larger than a pipe
    for route in --method=auto --rounds=rounds; do
        start lzbwt "$route" rough > >(head -c 1 >/dev/null)
        ends_with 141
        [ ! -s said ]
    done
}

@test "with --rounds too, an output that cannot be written is found before any input is read" {
    mkfifo stalled
    says 1 'lzbwt: missing/out: *No such file*' timeout 20 lzbwt --rounds rounds stalled -o missing/out
    says 1 'lzbwt: out/old/rounds: *Not a directory' timeout 20 lzbwt --rounds out/old/rounds stalled \
        -o out/old
    nothing_changed
}

@test "a folder or an older file without write permission is found before any input is read" {
    bound=()
    ((EUID)) || bound=(unshare --user) # root may write anywhere
    "${bound[@]}" true || skip "root cannot give up its rights here"
    mkfifo stalled
    mkdir -m 555 closed
    chmod 444 out/old
    for program in lzparse lzbwt 'lzbwt --rounds rounds'; do
        for output in closed/new out/old; do
            # shellcheck disable=SC2086 # they are words
            says 1 "*: $output: cannot write: Permission denied" \
                timeout 20 "${bound[@]}" $program stalled -o "$output"
        done
    done
    nothing_changed
}

@test "two runs with one folder, TMPDIR and output name leave one whole result" {
    mkfifo first
    for program in lzbwt lzparse; do
        LD_PRELOAD=$POOR_MACHINE "$program" first -o out/both 3>&- &
        earlier=$!
        exec {writer}>first
        LD_PRELOAD=$POOR_MACHINE "$program" other/text -o out/both {writer}>&-
        lzbwt-cat out/both | cmp - other/text
        cat good/text >&"$writer"
        exec {writer}>&-
        wait "$earlier"
        lzbwt-cat out/both | cmp - good/text
        rm out/both
        nothing_changed
    done
}

await_no_process() {
    for _ in {1..1000}; do
        pgrep -s "$run" -r D,R,S,T >/dev/null || break
        sleep 0.01
    done
}

@test "a driver that is killed takes its stages and their temporary files with it" {
    mkfifo stalled
    for route in --method=auto --memory=1G --rounds=rounds; do
        start LD_PRELOAD="$POOR_MACHINE" lzbwt -q "$route" stalled -o out/old
        exec {writer}>stalled # returns once the parser reads
        until [[ $route != --method* ]] || compgen -G 'out/.lzbwt-draft-*'; do sleep 0.01; done
        kill -s KILL "$run"
        await_no_process
        ends_with 137
        exec {writer}>&-
    done
}

# KILLS=100 makes it a longer test.
@test "killed at random moments, it leaves nothing behind, and the rounds resume" {
    RANDOM=1
    for _ in {1..4}; do seq 4000; done >text
    lzbwt --rounds whole text -o expected
    for route in --method=auto --memory=1G --rounds=rounds; do
        began=${EPOCHREALTIME/./}
        lzbwt -q "$route" text -o out/new
        microseconds=$((${EPOCHREALTIME/./} - began))
        for ((kills = 0; kills < ${KILLS:-8}; kills += ending == 137)); do
            rm -rf rounds out/new
            start lzbwt -q "$route" text -o out/new
            sleep "$((microseconds * RANDOM / 32768))e-6"
            kill -s KILL "$run" 2>/dev/null || true
            ending=0
            wait "$run" 2>/dev/null || ending=$?
            await_no_process
            [ ! -e out/new ] || { cmp out/new expected; rm out/new; }
            run -1 pgrep -a -s "$run" -r D,R,S,T
            nothing_changed
            has_no_scratch rounds
            [[ $route != --rounds* ]] || says 0 '' lzbwt "$route" text -o resumed
            [[ $route != --rounds* ]] || { cmp resumed expected; diff -r rounds whole; }
        done
    done
}

@test "scratch files go to --tmp or TMPDIR, and those of the rounds to their folder" {
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name != lzparse ] || echo $(readlink /proc/$$/fd/1) $(find . -name ".lzbwt-*.*") >scratch'
    spies/lzbwt --memory 1G good/text | cmp - good/finished.rlbwt
    [[ $(<scratch) == "$(pwd -P)"/tmp/*' (deleted)' ]]
    spies/lzbwt --memory 1G --tmp out good/text | cmp - good/finished.rlbwt
    [[ $(<scratch) == "$(pwd -P)"/out/*' (deleted)' ]]
    TMPDIR=missing spies/lzbwt --rounds rounds good/text | cmp - good/finished.rlbwt
    [[ $(<scratch) == "$(pwd -P)"/rounds/*' (deleted)' ]]
}
