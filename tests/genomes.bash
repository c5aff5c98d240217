# Shared by the tests of the mapped index: seeded genomes, and all that an index answers.

load stages

# random_dna SEED LENGTH
random_dna() {
    awk -v seed="$1" -v size="$2" 'BEGIN {
        for (srand(seed); size-- > 0;)
            printf "%s", substr("ACGT", 1 + int(4 * rand()), 1)
        print ""
    }'
}

reverse_complement() {
    rev | tr ACGT TGCA
}

# make_relatives SEED [LETTERS]: writes a.fa to d.fa, with the records a1 to d3, and queries.fa.
# An odd seed gives periodic ones. The record b2 is empty.
make_relatives() {
    awk -v seed="$1" -v letters="${2-ACGTACGTACGTACGTacgtN}" '
        function below(bound) { return int(bound * rand()) }
        function letter() { return substr(letters, 1 + below(length(letters)), 1) }
        function piece(size,    start, i, result) {
            for (start = 1 + below(length(ancestor) - size); i < size; i++)
                result = result (below(60) ? substr(ancestor, start + i, 1) : letter())
            return result
        }
        BEGIN {
            srand(seed)
            while (length(ancestor) < 900) {
                ancestor = ancestor letter() letter()
                unit = substr(ancestor, length(ancestor) - below(12))
                for (copies = seed % 2 && !below(3) ? below(30) : 0; copies > 0; copies--)
                    ancestor = ancestor unit
            }
            for (i = 0; i < 12; i++) {
                file = substr("abcd", 1 + int(i / 3), 1)
                print ">" file (1 + i % 3) " contig\n" piece(i == 4 ? 0 : 100 + below(700)) > (file ".fa")
            }
            for (i = 0; i < 24; i++)
                print ">query" i "\n" piece(3 + below(i % 3 ? 12 : 70)) > "queries.fa"
        }'
}

# answers INDEX: its records, its text, its runs, and the places of queries.fa.
answers() {
    lzbwt-dump --records "$1" && lzbwt-cat "$1" && lzbwt-dump "$1" &&
        rlbwt-search -q --locate "$1" queries.fa && rlbwt-search -q --per-file "$1" queries.fa
}

# answers_as_fresh INDEX OPTION... FILE...
answers_as_fresh() {
    "$PLAIN_BUILD/bin/lzbwt" -q --index "${@:2}" -o fresh.rlbwt
    PATH=$PLAIN_BUILD/bin:$PATH answers fresh.rlbwt >expected
    PATH=$PLAIN_BUILD/bin:$PATH answers "$1" | diff -a expected -
}

# converse COMMAND...: starts it between two pipes, for tell, hear and hang_up.
converse() {
    rm -f told heard
    mkfifo told heard
    "$@" <told >heard 2>said 3>&- &
    partner=$!
    exec {telling}>told {hearing}<heard
}

tell() {
    printf '%s\n' "$@" >&"$telling"
}

# hear LINE...: those come next. The limit only ends a test that would hang.
hear() {
    local line expected
    for expected; do
        IFS= read -r -t 100 line <&"$hearing"
        [ "$line" = "$expected" ]
    done
}

# hang_up STATUS: ends the input, and keeps the rest of the output in the file `rest`.
hang_up() {
    local status=0
    exec {telling}>&-
    cat <&"$hearing" >rest
    exec {hearing}<&-
    wait "$partner" || status=$?
    [ "$status" = "$1" ]
}

# For setup(): the test gets a copy of what setup_file() made.
begin_with_shared_files() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR"/*.* .
}
