# Shared by the bats files. LZBWT_BUILD names the build under test; `make check` sets it.

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
BUILD=${LZBWT_BUILD:-$ROOT/build}
PATH=$BUILD/bin:$PATH
# The search for leaks triples the time of a short run. The C tests and filters.bats make it.
export ASAN_OPTIONS=${ASAN_OPTIONS-}:detect_leaks=0

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# A program that fails in a pipeline, or in a subshell such as <(...) or $(...), fails the test.
set -o pipefail

# The DEBUG trap of subshells, since they do not inherit an EXIT trap.
begin_subshell() {
    [[ ${SUBSHELL_ID-} != "$BASHPID" ]] || return 0
    SUBSHELL_ID=$BASHPID
    SUBSHELL_PLACE="${1/#"$BATS_TEST_SOURCE"/$BATS_TEST_FILENAME}, line ${BASH_LINENO[0]}: $BASH_COMMAND"
    trap 'note_crash "$?"' EXIT
}

note_status() {
    echo "status $1 in the subshell that begins at $SUBSHELL_PLACE" >>"$FAILURES"
}

# note_failure STATUS...: the ERR trap of subshells. 141 only says that a reader had enough.
note_failure() {
    local status
    for status; do
        ((status == 0 || status == 141)) || { note_status "$status"; return; }
    done
}

# The EXIT trap of subshells. A condition has no ERR trap, but never expects a sanitizer or a crash.
note_crash() {
    case $1 in 99 | 132 | 134 | 135 | 136 | 139) [[ -s $FAILURES ]] || note_status "$1" ;; esac
}

# watch_subshells FILE: every later process inherits the lock on FILE, which thus outlasts them all.
watch_subshells() {
    FAILURES=$1
    exec {FAILURES_LOCK}>>"$FAILURES"
    flock "$FAILURES_LOCK"
    # The test's own shell keeps the traps of bats. With two commands, bats would name the wrong line.
    # shellcheck disable=SC2034 # the traps use them
    ON_ERROR=(bats_error_trap note_failure) ON_COMMAND=(bats_debug_trap begin_subshell)
    trap '"${ON_ERROR[BASHPID != $$]}" "$?" "${PIPESTATUS[@]}"' ERR
    trap '"${ON_COMMAND[BASHPID != $$]}" "$BASH_SOURCE"' DEBUG
}

# report_failures COMPLETED: a test that stopped early may have left processes that never end.
report_failures() {
    exec {FAILURES_LOCK}>&-
    [[ -z $1 ]] || flock -w 60 "$FAILURES" true || echo 'a process was left running' >>"$FAILURES"
    [[ -s $FAILURES ]] || return 0
    cat "$FAILURES"
    return 1
}

# wrap_function FUNCTION CODE: gives FUNCTION the body CODE, and its old body the name wrapped_FUNCTION.
wrap_function() {
    eval "wrapped_$(declare -f "$1")"
    eval "$1() { $2; }"
}

# check_after TEARDOWN COMPLETED: the file's own teardown goes first, since it may stop processes.
check_after() {
    wrap_function "$1" "local status=0; wrapped_$1 || status=\$?; report_failures \"\$$2\" && return \$status"
}

# A file may replace setup and teardown, so this uses two functions of bats that run after it is read.
if [[ $(type -t wrapped_bats_setup_tracing wrapped_bats_run_teardown_file) ]]; then
    : # loaded twice
elif [[ $0 == */bats-exec-test ]]; then
    # shellcheck disable=SC2016 # it is code
    wrap_function bats_setup_tracing 'wrapped_bats_setup_tracing
        check_after teardown BATS_TEST_COMPLETED
        watch_subshells "$BATS_TEST_TMPDIR.failures"'
elif [[ $0 == */bats-exec-file ]]; then
    wrap_function bats_run_teardown_file 'check_after teardown_file BATS_SETUP_FILE_COMPLETED
        wrapped_bats_run_teardown_file'
    watch_subshells "$BATS_FILE_TMPDIR.failures"
fi
