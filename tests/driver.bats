#!/usr/bin/env bats
# lzbwt: its inputs, its folder of rounds, and resuming.

load stages

use_plain_build

setup_file() {
    make_samples "$BATS_FILE_TMPDIR/good" '' shared
    make_samples "$BATS_FILE_TMPDIR/other" ! shared
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    ln -s "$BATS_FILE_TMPDIR"/{good,other} .
    mkdir tmp
    export TMPDIR=$PWD/tmp
}

FILES=(16.rlbwt 16.sss 32.patch 32.rlbwt 32.sss 64.patch 64.rlbwt text.lz text.slp)

# The folder `rounds` has the files that the stages make by hand in the folder $1, and no others.
rounds_are() {
    [ "$(LC_ALL=C ls -A rounds)" = "$(printf '%s\n' .lzbwt-lock .lzbwt-origin "${FILES[@]}")" ]
    diff -r -x '.lzbwt-*' -x text -x finished.rlbwt rounds "$1/"
}

# The stages that have run since the last call of this, apart from mksss, which may run ahead.
stages_run() {
    grep -vx mksss calls | sort | xargs
    : >calls
}

@test "--rounds keeps every stage's file, whatever -j is" {
    for jobs in 1 2 16; do
        rm -rf rounds
        says 0 '' lzbwt -j "$jobs" --rounds rounds -o out good/text
        cmp out good/finished.rlbwt
        rounds_are good
    done
}

@test "without --rounds nothing is left behind" {
    lzbwt good/text | cmp - good/finished.rlbwt
    is_refused 'cut short' lzbwt <(head -c 30 good/text.lz)
    [ -z "$(ls -A tmp)" ]
    lzbwt good/text -o /dev/stderr 2>&1 | cmp - good/finished.rlbwt
    lzbwt --memory 100M good/text | cmp - good/finished.rlbwt
    [ -z "$(ls -A tmp)" ]
    TMPDIR=missing is_refused 'missing: cannot hold scratch files' lzbwt --memory 1G good/text
    is_refused 'missing: cannot hold scratch files' lzbwt --tmp missing good/text
}

@test "with --memory the stages run in turn, and the amount that a refusal names is enough" {
    # shellcheck disable=SC2016 # the spy expands it
    spy 'echo "$*" >$name.words; [ $name = lzparse ] || [ -f /dev/stdin ] || exit
        [ $(pgrep -c -P $PPID) = 1 ] || exit'
    spies/lzbwt -j 3 --memory 1g --tmp tmp good/text | cmp - good/finished.rlbwt
    [ "$(grep -c -- '--memory 995M --tmp tmp -j 3' ./*.words | xargs)" = \
        './bwtinduce.words:1 ./lzparse.words:1' ]
    run -1 lzbwt --memory 7000K good/text -o out
    [[ $output =~ ': 7M of memory is too little'.*'try --memory '([0-9]+M)$ ]]
    lzbwt --memory "${BASH_REMATCH[1]}" good/text | cmp - good/finished.rlbwt
    says 0 'lzbwt: --memory limits the parser*' lzbwt --memory 1G --rounds rounds good/text -o out
}

@test "--files-from names inputs after the operands, however the list is saved" {
    split -n 3 good/text 'a part.'
    printf '\xef\xbb\xbfa part.ab\r\n\r\n \t\r\na part.ac \t' >list
    for program in lzbwt lzparse; do
        "$program" good/text >expected
        "$program" --files-from list 'a part.aa' | cmp - expected
        "$program" --files-from - 'a part.aa' <list | cmp - expected
        "$program" --files-from <(printf '%s\r' 'a part.aa' - 'a part.ac') <'a part.ab' | cmp - expected
        says 1 "$program: a part.ab: is also an input*" "$program" --files-from list -o 'a part.ab'
        says 1 "$program: a part.ac: is also an input*" "$program" --files-from - -o 'a part.ac' <list
        says 1 "$program: list: is also an input*" "$program" --files-from list -o list
        says 1 '*standard output: is also an input*' sh -c "$program --files-from list >>list"
        says 2 '*only one operand may be -*' "$program" --files-from - - -o out <list
        is_refused 'standard input: the list names no files' "$program" --files-from - </dev/null
        is_refused 'no zero bytes' "$program" --files-from <(printf 'list\0')
        is_refused 'tmp: Is a directory; *--files-from' "$program" --files-from <(echo tmp)
        is_refused 'missing: No such file' "$program" --files-from missing
    done
    echo good/text.lz | bwtinduce --files-from - | cmp - good/finished.rlbwt
    echo good/text | lzbwt --rounds rounds --files-from - | cmp - good/finished.rlbwt
}

@test "a list may be longer than any command line" {
    name=$(printf 'a%.0s' {1..200})
    printf '>\nAC\n' >"$name"
    printf "$name\\n%.0s" {1..20000} >list
    lzbwt --dna --files-from list -o out
    [ "$(field out separators)" = 20000 ]
}

@test "-j 1 runs one stage of the rounds at a time" {
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name$AWAITED != bwtroundmksss ] ||
            timeout 20 sh -c "until grep -q mksss calls; do sleep 0.02; done" || exit
        [ $(pgrep -c -P $PPID) = 1 ] || touch overlapped'
    spies/lzbwt -j 1 --rounds one good/text | cmp - good/finished.rlbwt
    [ ! -e overlapped ]
    : >calls
    # The first stage of the rounds waits until the next has started.
    AWAITED=mksss spies/lzbwt -j 4 --rounds four good/text | cmp - good/finished.rlbwt
    [ -e overlapped ]
}

@test "a parse or a grammar is taken from a file and from a pipe" {
    for file in good/text.{lz,slp}; do
        lzbwt "$file" | cmp - good/finished.rlbwt
        dd bs=5 status=none <"$file" | lzbwt | cmp - good/finished.rlbwt
        lzbwt --rounds "${file#*.}" <(cat "$file") | cmp - good/finished.rlbwt
        cmp "${file#*.}/text.slp" good/text.slp
    done
}

@test "several inputs are concatenated, and lzparse's options are passed on" {
    split -n 2 good/text part.
    gzip part.ab
    lzbwt - part.ab.gz <part.aa | cmp - good/finished.rlbwt
    lzbwt --raw part.ab.gz | lzbwt-cat | cmp - part.ab.gz
    lzbwt-dump good/text.lz | lzbwt --from text | cmp - good/finished.rlbwt
    lzbwt --greedy --rounds rounds good/text | cmp - good/finished.rlbwt
    lzparse --greedy good/text | cmp - rounds/text.lz
}

@test "a bad option's value is wrong usage" {
    says 2 'lzbwt: -j takes*' lzbwt -j 0 -o out good/text
    says 2 'lzbwt: --seed takes*' lzbwt --seed 18446744073709551616 -o out good/text
    says 2 'lzbwt: --memory takes*' lzbwt --memory 1.5G -o out good/text
    says 2 'lzbwt: --rounds needs a name*' lzbwt --rounds '' -o out good/text
    says 2 '*: --from takes*' lzbwt --from u16 -o out good/text
    [ ! -e out ]
}

@test "a second run makes only what is missing" {
    spy :
    spies/lzbwt --rounds rounds -o out good/text
    [ "$(stages_run)" = "bwtround bwtround bwtround lzparse mkslp rlbwt-merge rlbwt-merge" ]
    spies/lzbwt --rounds rounds good/text | cmp - out
    [ "$(stages_run)" = lzparse ]
    rm rounds/64.*
    spies/lzbwt --rounds rounds good/text | cmp - out
    [ "$(stages_run)" = "bwtround lzparse rlbwt-merge" ]
    rounds_are good
}

@test "a run killed as it starts any of its programs resumes to the same bytes" {
    # The driver leads its own process group, so `kill 0` ends just this run.
    # shellcheck disable=SC2016 # the spy expands it
    spy 'count=0; while read -r _; do count=$((count + 1)); done <calls
        [ "$count" -lt "$KILL_AT" ] || kill -s KILL 0'
    for ((point = 1; ; point++)); do
        rm -rf rounds calls out
        KILL_AT=$point setsid -w spies/lzbwt --rounds rounds -o out good/text && break
        [ ! -e out ] || cmp out good/finished.rlbwt
        lzbwt --rounds rounds good/text | cmp - good/finished.rlbwt
        rounds_are good
        ((point < 100))
    done
    ((point > 9)) # parse, grammar, base and two rounds
}

@test "a stage that is killed is named, and the next run goes on" {
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name != rlbwt-merge ] || kill -s KILL $$'
    mkdir rounds
    is_refused '32.rlbwt: rlbwt-merge was killed by SIGKILL' spies/lzbwt --rounds rounds good/text
    lzbwt --rounds rounds -o out good/text
    rounds_are good
}

@test "a folder of another text is started afresh" {
    lzbwt --rounds rounds -o out other/text
    says 0 'lzbwt: rounds: *starting afresh' lzbwt --rounds rounds -o out good/text
    cmp out good/finished.rlbwt
    rounds_are good
}

@test "a folder made with other options is started afresh" {
    gzip <good/text >text.gz
    for options in --raw '--seed 5'; do
        # shellcheck disable=SC2086 # they are words
        lzbwt -q $options --rounds rounds -o out text.gz
        run -1 cmp -s rounds/text.slp good/text.slp
        says 0 '*starting afresh' lzbwt --rounds rounds -o out text.gz
        cmp out good/finished.rlbwt
        rounds_are good
    done
}

@test "any damaged or foreign file in the folder is made again" {
    lzbwt --rounds rounds -o out good/text
    for name in "${FILES[@]}"; do
        head -c -1 "good/$name" >"rounds/$name"
        lzbwt -q --rounds rounds good/text | cmp - good/finished.rlbwt
        rounds_are good
        cp "other/$name" rounds
        lzbwt -q --rounds rounds good/text | cmp - good/finished.rlbwt
        rounds_are good
    done
    cp good/16.rlbwt rounds/32.rlbwt
    says 0 '*32.rlbwt: *making it again' lzbwt --rounds rounds -o out good/text
    rounds_are good
}

@test "the user's own files in the folder are never lost" {
    mkdir rounds
    echo mine | tee rounds/notes >rounds/text.lz
    is_refused 'rounds/text.lz: in the way' lzbwt --rounds rounds good/text
    [ "$(<rounds/text.lz)" = mine ]
    rm rounds/text.lz
    says 1 '*the rounds use that name*' lzbwt --rounds rounds -o rounds/32.rlbwt good/text
    lzbwt --rounds rounds -o rounds/result.rlbwt good/text
    lzbwt --rounds rounds rounds/text.lz | cmp - rounds/result.rlbwt
    is_refused 'is also an input' lzbwt --rounds rounds rounds/text.lz other/text.lz
    cmp rounds/text.lz good/text.lz
    [ "$(<rounds/notes)" = mine ]
}

@test "two runs in one folder take turns" {
    lzbwt -q --rounds rounds -o first good/text 3>&- &
    lzbwt -q --rounds rounds -o second other/text
    wait $!
    cmp first good/finished.rlbwt
    cmp second other/finished.rlbwt
}

@test "on a terminal the status line names the running stage, and is cleared" {
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name != rlbwt-merge ] || timeout 20 sh -c "until grep -q 32.rlbwt screen; do sleep 0.1; done"'
    on_terminal spies/lzbwt --rounds rounds -o out good/text >screen
    grep 'lzbwt: .*working on 32.rlbwt.*, [0-9]* s' screen
    [[ $(<screen) == *$'\r\033[K' ]]
    cmp out good/finished.rlbwt
}

@test "on a terminal the status line shows which share of the files has been parsed" {
    # The next stage reads nothing, so the parser stalls at a full pipe until that has been seen.
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name = lzparse ] || { timeout 20 sh -c "until grep -q % screen; do sleep 0.1; done"; exit 1; }'
    seq 2000000 >long
    on_terminal spies/lzbwt -o out long long long long >screen || [ $? = 1 ]
    grep -E 'lzbwt: text.lz: parsing, [1-9][0-9]?%.*, [0-9]+ s' screen
}

@test "on a terminal both routes show how much of a pipe has been parsed" {
    mkfifo stalled
    seq 200000 >long
    for route in --method=auto --rounds=rounds; do
        on_terminal lzbwt "$route" -o out stalled >screen 3>&- &
        exec {writer}>stalled
        for _ in {1..8}; do cat long; done >&"$writer"
        timeout 20 sh -c 'until grep -Eq "lzbwt: text.lz: parsing, [1-9][0-9]* M.*, [0-9]+ s" screen
            do sleep 0.1; done'
        exec {writer}>&-
        wait $!
    done
}

@test "it needs no environment, and is not misled by one" {
    ln -s "$(type -P lzbwt)" link
    for route in --method=auto --memory=1G --rounds=rounds; do
        env -i ./link "$route" good/text | cmp - good/finished.rlbwt
        POSIXLY_CORRECT=1 BASH_COMPAT=50 says 0 '' env SHELLOPTS=errexit PATH=missing ./link -q \
            good/text "$route" -o out
        cmp out good/finished.rlbwt
        env --ignore-signal=CHLD lzbwt -q "$route" good/text <&- 2>&- | cmp - good/finished.rlbwt
    done
}

@test "a missing stage is named" {
    cp "$PLAIN_BUILD"/bin/{lzbwt,lzparse} .
    is_refused 'bwtinduce: cannot be run: No such file' ./lzbwt good/text
}

@test "the commands that -v prints can be pasted, and make the same files" {
    name=$'-it\'s $(touch made)\t*\n'
    cp -- good/text "$name"
    for route in --method=induce --memory=1G '--rounds=rounds' '--rounds=rounds --samples'; do
        # shellcheck disable=SC2086 # they are words
        lzbwt -v -j 1 $route -o "$name.out" -- "$name" 2>log
        mv -- "$name.out" expected
        rm -rf rounds
        sed -nE 's/^lzbwt: ([/'\'']|mkdir |cp )/\1/p' log | bash -e 2>/dev/null
        cmp -- "$name.out" expected
        [[ $route != --rounds* ]] || diff -r -x text -x finished.rlbwt rounds good/
        rm -rf -- rounds "$name.out"
    done
    [ ! -e made ]
}

@test "the log is written while the stages run" {
    mkfifo stalled
    for route in --method=auto --memory=1G --rounds=rounds; do
        lzbwt -v "$route" stalled -o out 2>log 3>&- &
        exec {writer}>stalled
        timeout 20 sh -c 'until grep -q "^lzparse: " log; do sleep 0.02; done'
        grep '^lzbwt: /.*/lzparse -v .*stalled' log
        exec {writer}>&-
        wait $!
    done
}

@test "the origin of a folder is recorded as earlier releases did, and their scratch is removed" {
    lzbwt --rounds rounds --seed 7 -o out good/text
    diff rounds/.lzbwt-origin <(echo "$(lzbwt --version), seed 7" &&
        cksum <rounds/text.lz && cksum <rounds/text.slp)
    mkdir rounds/.lzbwt-work.AbCd0123
    touch rounds/.lzbwt-work.AbCd0123/{32.patch,.lzbwt-draft-1-0} rounds/.lzbwt-draft-1-0
    lzbwt -q --rounds rounds -o out good/text
    rounds_are good
}

@test "a folder is resumed whose files another release has compressed otherwise" {
    lzbwt --rounds rounds -o out good/text
    for name in "${FILES[@]}"; do
        zstd -dc "good/$name" | zstd -19 --long=20 >"rounds/$name"
    done
    run -1 cmp -s {rounds,good}/text.slp
    rm rounds/64.rlbwt
    spy :
    spies/lzbwt --rounds rounds good/text | cmp - out
    [ "$(stages_run)" = "lzparse mkslp rlbwt-merge" ]
}

@test "with --samples, rounds that differ from the induced BWT are a failure" {
    lzbwt --rounds rounds -o out good/text
    # shellcheck disable=SC2016 # the spy expands it
    spy '[ $name != bwtinduce ] || set -- --samples other/text.slp'
    is_refused 'rounds/64.rlbwt: differs from the induced BWT' spies/lzbwt --rounds rounds --samples good/text
}

@test "--schedule lists the steps of the rounds, up to the longest text" {
    lzbwt --schedule >steps
    [ "$(tail -n 1 steps | cut -f 1)" = "$((1 << 60)).rlbwt" ]
    cp good/text.slp .
    # shellcheck disable=SC2086 # they are words
    head -n 7 steps | while IFS=$'\t' read -r file command inputs; do
        $command $inputs -o "$file"
        cmp "$file" "good/$file"
    done
    cmp 64.rlbwt good/finished.rlbwt
}

@test "a folder whose sets serve one round each is resumed" {
    make_samples single
    lzbwt --rounds rounds single/text -o out
    cp single/16.sss rounds
    rm rounds/{32,64}.*
    says 0 '' lzbwt --rounds rounds single/text -o out
    cmp out single/finished.rlbwt
    cmp rounds/16.sss single/16.sss
}

@test "the log of the rounds ends with their table, which gnuplot draws" {
    lzbwt -v --rounds rounds good/text -o out 2>log
    [ "$(tail -n 3 log | head -n 1 | xargs)" = 'lzbwt: ell open contexts seconds MB' ]
    for ell in 16 32; do
        echo "$ell $(field "good/$ell.rlbwt" open) $(field "good/$ell.sss" contexts)"
    done >expected
    tail -n 2 log | awk '$5 > 0 && $6 > 0 { print $2, $3, $4 }' | diff expected -
    lzbwt -v --rounds rounds good/text -o out 2>"it's resumed"
    tail -n 2 "it's resumed" | awk '$5 $6 == "--" { print $2, $3, $4 }' | diff expected -
    for file in log "it's resumed"; do
        gnuplot -c "$ROOT/scripts/lzbwt.gp" rounds "$file" >picture
        [ "$(grep -cE '>(open runs|contexts|seconds|MB \(right\))<' picture)" = 4 ]
    done
    run -1 gnuplot -c "$ROOT/scripts/lzbwt.gp" rounds good/text
    [[ $output == *'no table of rounds'* ]]
}

@test "an output descriptor that is closed is never taken for one of the driver's" {
    for number in 3 4 5 6; do
        says 1 "lzbwt: /dev/fd/$number: cannot write: Bad file descriptor" \
            bash -c "exec lzbwt --rounds rounds good/text -o /dev/fd/$number $number>&-"
    done
}

@test "the output may be standard error under any name" {
    ln -s /dev/stderr link
    for route in --method=auto --rounds=rounds; do
        lzbwt "$route" good/text -o link 2>&1 | cmp - good/finished.rlbwt
        lzbwt "$route" good/text -o /proc/self/fd/2 2>out
        cmp out good/finished.rlbwt
    done
}
