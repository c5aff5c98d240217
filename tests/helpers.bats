#!/usr/bin/env bats
# The tests themselves: no failure of a program is lost, and the closing count is complete.
# shellcheck disable=SC2016 # the inner tests expand it

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    # `ends STATUS [SECONDS]` prints a line, and ends that long after its reader has seen the end.
    printf '#!/bin/sh\necho x\nexec >&-\nsleep "${2-0}"\nexit "$1"\n' >ends
    chmod +x ends
    PATH=$PWD:${PATH//"$BATS_LIBEXEC:"/}
    ln -s "$ROOT"/tests/*.bash .
    printf 'load %s\n' stages genomes >inner.bats
}

# add_tests BODY...
add_tests() {
    local body
    for body; do
        printf '@test "case %d" {\n%s\ntrue\n}\n' $((++count)) "$body" >>inner.bats
    done
}

@test "a program that fails after its output fails the test, wherever it runs" {
    echo 'teardown() { echo own teardown; }' >>inner.bats
    add_tests 'ends 99 | cat' 'echo x | cmp - <(ends 99)' 'cat <(ends 1 0.3)' 'read -r _ < <(ends 1)' \
        '[ "$(ends 1 | cat)" = x ]' '[ "$(ends 1 | yes | head -n 1)" = y ]' 'run cat <(ends 1)' \
        'says 0 x cat <(ends 1)' 'cat <(ends 99 && true)' 'if [ "$(ends 99)" = x ]; then true; fi'
    run -1 bats --tap inner.bats
    [ "$(grep -c '^not ok' <<<"$output")" = "$count" ]
    [ "$(grep -c '^# own teardown' <<<"$output")" = "$count" ]
    [[ $output == *'status 99 in the subshell that begins at '*'/inner.bats, line 9: ends 99'* ]]
}

@test "a reader that leaves and an expected refusal are no failures" {
    add_tests 'head -n 1 <(yes)' '[ "$(yes | head -n 1)" = y ]' 'run -1 ends 1' 'says 2 x ends 2' \
        'said=$(ends 1) || status=$?' '[ "$(ends 1 || true)" = x ]'
    run -0 env --default-signal=PIPE bats --tap inner.bats
    [ "$(grep -c '^ok' <<<"$output")" = "$count" ]
}

@test "a failure within setup_file fails the file, and one of a teardown still counts" {
    printf '%s\n' 'setup_file() { cat <(ends 99); }' 'teardown_file() { true; }' \
        'teardown() { false; }' >>inner.bats
    add_tests true
    run -1 bats --tap inner.bats
    [[ $output == *'not ok 1 case 1'*'not ok '*'teardown_file failed'*'line 3: ends 99'* ]]
}

@test "the closing count tells the skipped tests, and a unit test runs in both builds" {
    add_tests true skip
    mkdir -p sanitized/{bin,tests} tests
    ln -s "$(type -P true)" sanitized/tests/unit
    ln -s "$(type -P false)" tests/unit
    run -1 "$ROOT/scripts/run-tests" . "$PWD/inner.bats" unit.c
    [ "${lines[-2]}" = 'not ok 2 unit.c, with the limits that ship: status 1' ]
    [ "${lines[-1]}" = '2 passed, 1 failed, 1 skipped' ]
}
