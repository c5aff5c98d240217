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
