#!/usr/bin/env bats
# What all programs share: AS FILTERS in lzbwt(1).
# shellcheck disable=SC2317 # each_call runs the functions

load stages

# One call a row: the kind of its output, then its words. The last word is the input that the tests
# vary, a file of setup_file.
CALLS=(
    'binary lzparse text'
    'binary mkslp text.lz'
    'binary mksss -l 16 text.slp'
    'binary bwtround --base -l 16 text.slp'
    'binary bwtround text.slp 16.rlbwt 16.sss'
    'binary rlbwt-merge 16.rlbwt 32.patch'
    'binary bwtinduce text.slp'
    'binary rlbwt-export --to plain finished.rlbwt'
    'binary rlbwt-index finished.rlbwt'
    'text lzbwt-dump 16.rlbwt'
    'text lzbwt-cat finished.rlbwt'
    'text rlbwt-search -e fox finished.rlbwt'
    'text rlbwt-align -e GATTACAGGCTTAACCGTATGCAT genome.rlbwt'
    'text rlbwt-gather genome.partial'
    'text repstat text.slp'
    'text slpwavelet -l 4 text.slp positions'
    'binary lzbwt short'
)

# each_call FUNCTION: calls it for each row, with these set:
#   kind, program, input
#   call        the words before the input
#   expected    a file with the call's output
each_call() {
    local row
    for row in "${!CALLS[@]}"; do
        read -ra call <<<"${CALLS[row]}"
        kind=${call[0]} program=${call[1]} input=${call[-1]} expected=$BATS_FILE_TMPDIR/$row
        call=("${call[@]:1:${#call[@]}-2}")
        echo "# ${CALLS[row]}"
        "$1"
    done
}

setup_file() {
    make_samples "$BATS_FILE_TMPDIR/samples"
    cd "$BATS_FILE_TMPDIR/samples" || return
    printf %s "$PAPER_TEXT" >short
    seq 0 9 90 >positions
    printf '>one\nCCGATTACAGGCTTAACCGTATGCATGG\n' | lzbwt --dna --index -o genome.rlbwt
    rlbwt-search --partial --locate genome.rlbwt -e AT >genome.partial
    record() { "${call[@]}" "$input" >"$expected" && [ -s "$expected" ]; }
    each_call record
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR"/samples/* .
    mkdir out tmp
    export TMPDIR=$PWD/tmp
}

@test "the table has every program that filters a file" {
    for path in "$BUILD"/bin/*; do
        [[ "${CALLS[*]} lzgen slpquery " == *" ${path##*/} "* ]]
    done
}

@test "files, standard input, pipes and process substitution give the same bytes" {
    check() {
        "${call[@]}" - <"$input" | cmp - "$expected"
        "${call[@]}" <(cat "$input") -o - | cmp - "$expected"
        [[ ${call[-1]} != *.* ]] || return 0 # it has other operands
        dd bs=7 status=none <"$input" | "${call[@]}" | cmp - "$expected"
    }
    each_call check
}

@test "no program leaks memory" {
    check() { ASAN_OPTIONS+=:detect_leaks=1 says 0 '' "${call[@]}" "$input" -o out/new; }
    each_call check
}

@test "-o replaces a file silently, keeps its mode and follows a link" {
    ln -s out/old link
    check() {
        echo old >out/old
        chmod 640 out/old
        says 0 '' "${call[@]}" "$input" -o link
        cmp out/old "$expected"
        [ "$(stat -c %a out/old) $(find out tmp -mindepth 1)" = "640 out/old" ]
    }
    each_call check
}

@test "-o writes straight into a pipe" {
    check() { "${call[@]}" "$input" --output /dev/stdout | cmp - "$expected"; }
    each_call check
}

@test "file names stay text" {
    name=$'-a b\'"$(touch made)*\n'
    check() {
        cp -- "$input" "$name"
        "${call[0]}" -o "$name.out" "${call[@]:1}" -- "$name"
        cmp -- "$name.out" "$expected"
        says 1 "$program: *\\\\x0a.missing: No such file*" "${call[@]}" -- "$name.missing"
    }
    each_call check
    [ ! -e made ]
}

@test "-o is tried before any input is read" {
    mkfifo silent
    check() {
        says 1 "$program: missing/out: *No such file*" timeout 20 "${call[@]}" silent -o missing/out
        says 1 "$program: out: *Is a directory" timeout 20 "${call[@]}" silent -o out
    }
    each_call check
}

@test "the output is never an input" {
    from_standard_input() { "$@" <"$input"; }
    check() {
        ln -f "$input" alias
        says 1 "$program: alias: is also an input*" "${call[@]}" "$input" -o alias
        says 1 "$program: alias: is also an input*" from_standard_input "${call[@]}" - -o alias
        cmp "$input" "$BATS_FILE_TMPDIR/samples/$input"
    }
    each_call check
}

@test "other output than the text replaces FASTA or FASTQ only with --force" {
    printf '>a\nGATTACA\n>b\nGATTAGA\n' >genome
    check() {
        cp genome out/old
        local force=()
        if [ "$program" != lzbwt-cat ]; then
            says 1 "$program: out/old: holds FASTA*--force" "${call[@]}" "$input" -o out/old
            cmp genome out/old
            force=(--force)
        fi
        says 0 '' "${call[@]}" "${force[@]}" "$input" -o out/old
        cmp out/old "$expected"
    }
    each_call check
    says 1 'lzgen: genome: holds FASTA*' lzgen fibonacci 10 -o genome
    says 1 'lzbwt: genome: holds FASTA*' lzbwt --rounds rounds text -o genome
    lzbwt --rounds rounds text -o genome --force
    cmp genome finished.rlbwt
}

@test "sequences are known under any compression, and other files are replaced" {
    for pack in cat gzip zstd xz bzip2; do
        for form in '>a\nGATTACA\n' '@r\nACGT\n+\n!!!!\n' '\xef\xbb\xbf\r\n;note\r\n>a b\r\nac-gt\r\n' \
            '@empty\n\n+\n\n@r\nAC\n+\n!!\n' ">$(printf %9000s name)\nAC\n"; do
            printf %b "$form" | $pack >old
            says 1 '*: holds FASTA*' lzparse text -o old
        done
        for form in '' 'ACGT\n' '>>\n<<a>\n' '>\0\nAC\n'; do
            printf %b "$form" | $pack >old
            lzparse text -o old
        done
        $pack <text | head -c 25 >old
        lzparse text -o old
    done
}

@test "the plain BWT of a text with tags is not taken for sequences" {
    printf '<a>%s</a>\n' {1..5000} | lzbwt -o tags.rlbwt
    rlbwt-export -q --to plain tags.rlbwt -o old
    rlbwt-export --to plain finished.rlbwt -o old
}

@test "a program that reads the terminal says so" {
    for reader in lzbwt lzparse; do
        on_terminal "$reader" -o out/new | grep 'reading standard input'
    done
    on_terminal rlbwt-search finished.rlbwt | grep 'reading standard input'
    says 0 '' on_terminal lzbwt text -o out/new
}

@test "options may follow the operands even under POSIXLY_CORRECT" {
    check() {
        POSIXLY_CORRECT=1 says 0 '' "${call[@]}" "$input" -o out/new
        cmp out/new "$expected"
    }
    each_call check
}

@test "a signal ends the program by that signal, and leaves the older file" {
    echo old >out/old
    mkfifo stalled
    check() {
        for signal in INT TERM; do
            env --default-signal "${call[@]}" stalled -o out/old 3>&- &
            exec {writer}>stalled # returns once the program reads
            kill -s "$signal" $!
            status=0
            wait $! || status=$?
            exec {writer}>&-
            [ "$(kill -l "$status")" = "$signal" ]
            nothing_changed
        done
    }
    each_call check
}

@test "a full disk is a failure, and leaves the older file" {
    echo old >out/old
    without_room() { ulimit -f 0 && "$@"; }
    to_full_device() { "$@" >/dev/full; }
    check() {
        says 1 '*: cannot write: File too large' without_room "${call[@]}" "$input" -o out/old
        says 1 "$program: standard output: cannot write: No space*" \
            to_full_device "${call[@]}" "$input"
        nothing_changed
    }
    each_call check
}

@test "a closed pipe ends the program quietly" {
    exec {closed}> >(:)
    wait $!
    to_closed_pipe() { "$@" >&"$closed"; }
    check() { says 141 '' to_closed_pipe "${call[@]}" "$input"; }
    each_call check
}

@test "a terminal gets text, and no binary output" {
    check() {
        if [ "$kind" = binary ]; then
            says 1 "$program: standard output: binary output to a terminal*" \
                on_terminal "${call[@]}" "$input"
        else
            on_terminal "${call[@]}" -q "$input" | tr -d '\r' | cmp - "$expected"
        fi
    }
    each_call check
}

@test "a missing input or a folder is a failure" {
    check() {
        is_refused 'missing: No such file' "${call[@]}" missing
        is_refused 'out: Is a directory' "${call[@]}" out
    }
    each_call check
}

@test "wrong usage exits with 2 and points to --help" {
    check() {
        says 2 "$program: *--nonsense*; try $program --help" "${call[@]}" --nonsense "$input"
        says 2 "$program: *; try $program --help" "${call[@]}" "$input" -o
        says 2 "$program: *; try $program --help" "${call[@]}" - -
    }
    each_call check
}

@test "-h, --help and --version answer on standard output" {
    version=$(sed -n 's/^VERSION := //p' "$ROOT/GNUmakefile")
    check() {
        "$program" --help >long
        "$program" -h | cmp - long
        grep -q "^usage: $program " long
        [ "$("$program" --version)" = "$program $version" ]
    }
    each_call check
}

@test "every help fits 80 columns" {
    for path in "$BUILD"/bin/*; do
        "$path" --help >summary
        run -1 grep '.\{81\}' summary
    done
}

@test "-v writes a plain log that ends with time and memory, and -q overrides it" {
    check() {
        "${call[@]}" -v "$input" 2>log | cmp - "$expected"
        run -1 grep -v '^[-a-z]*: [[:print:]]*$' log
        tail -n 1 log | grep -E "^$program: done in [0-9.]+ s, peak memory [0-9.]+ MB"
        says 0 '' "${call[@]}" -v -q "$input" -o out/new
    }
    each_call check
}

@test "long work shows progress on a terminal, unless -q is given" {
    # The input comes only when the status line has been seen.
    check() {
        mkfifo "$expected.slow"
        : >"$expected.screen"
        on_terminal "${call[@]}" "$expected.slow" -o "$expected.out" >"$expected.screen" 3>&- &
        jobs+=($!)
    }
    release() {
        for _ in {1..200}; do
            grep -q "$program: .*, [0-9]* s" "$expected.screen" && break
            sleep 0.1
        done
        cat "$input" >"$expected.slow"
    }
    verify() {
        grep "$program: .*, [0-9]* s" "$expected.screen"
        [[ $(<"$expected.screen") == *$'\r\033[K' ]]
        cmp "$expected.out" "$expected"
    }
    jobs=()
    each_call check
    mkfifo slow
    on_terminal lzbwt -q slow -o out/quiet >quiet.screen 3>&- &
    jobs+=($!)
    each_call release
    cat short >slow
    for job in "${jobs[@]}"; do wait "$job"; done
    each_call verify
    [ ! -s quiet.screen ]
}

@test "abbreviations of an earlier release keep their meaning, and an ambiguous one is called so" {
    lzbwt --j 1 --me=sort text | cmp - finished.rlbwt
    lzparse --jo 1 text | bwtinduce --m sort | cmp - finished.rlbwt
    mksss --t 5 text.slp | cmp - <(mksss -t 5 text.slp)
    rlbwt-search --pa fox finished.rlbwt | cmp - <(rlbwt-search -e fox finished.rlbwt)
    says 2 'lzbwt: option --s=1 is ambiguous: it may be --samples or --seed*' lzbwt --s=1 text
}
