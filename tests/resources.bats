#!/usr/bin/env bats
# -j, --memory and --tmp change how a result is made, and never its bytes.

load stages

use_plain_build # the sanitizers' own memory would count against the limit

# genomes LENGTH COUNT: each has a few changes to the one before it, and a run of N.
genomes() {
    awk -v size="$1" -v count="$2" '
        function letter() { return substr("ACGT", 1 + int(4 * rand()), 1) }
        BEGIN {
            for (i = 0; i < size / 50; i++)
                for (j = 0; j < 50; j++) lines[i] = lines[i] letter()
            for (genome = 1; genome <= count; genome++) {
                print ">" genome
                for (i = 0; i < size / 50; i++) {
                    if (rand() < 0.05) lines[i] = substr(lines[i], 2) letter()
                    print lines[i]
                }
                for (i = 0; i < 7 * genome; i++) print "NNN"
            }
        }'
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    genomes 1500000 4 >large.fa
    genomes 10000 30 >small.fa
    lzparse --dna large.fa -o large.lz
    bwtinduce --method sort large.lz -o large.rlbwt
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR"/{large,small}.* .
    keep_watch
}

@test "any number of threads and any memory give the bytes of suffix sorting" {
    for options in '-j 1' '-j 3' '-j 64' '--memory 50M'; do
        # shellcheck disable=SC2086 # they are words
        lzbwt $options --dna large.fa | cmp - large.rlbwt
    done
    lzbwt --samples --memory 60M large.lz | cmp - <(bwtinduce --samples --method sort large.lz)
    lzbwt --thresholds --memory 70M large.lz | cmp - <(bwtinduce --thresholds --method sort large.lz)
    nothing_changed
}

@test "numbers of more than four bytes, and tiny tasks, give the same bytes" {
    lzparse --both-strands small.fa -o small.lz
    "$BUILD/bin/bwtinduce" -j 3 --samples small.lz | cmp - <(bwtinduce --samples small.lz)
}

@test "the threads have no races" {
    export TSAN_OPTIONS=halt_on_error=1
    checked=$PLAIN_BUILD/thread-sanitized/bin
    gzip -k small.fa
    "$checked/lzparse" -qj 4 --dna --names small.fa.gz large.fa small.fa -o all.lz
    lzparse -qj 1 --dna --names small.fa.gz large.fa small.fa | cmp - all.lz
    lzparse --dna small.fa -o small.lz
    "$checked/bwtinduce" -j 4 small.lz | cmp - <(bwtinduce small.lz)
    head -c 300000 large.fa | lzparse --dna -o part.lz
    "$checked/bwtinduce" -j 4 --samples part.lz | cmp - <(bwtinduce --samples part.lz)
    head -c 40000 small.fa | lzparse --dna -o few.lz
    "$checked/bwtinduce" -j 4 --thresholds few.lz | cmp - <(bwtinduce --thresholds few.lz)
    lzgen lower-bound 4 20 -o huge.lz
    "$checked/lzparse" -qj 4 --greedy huge.lz | cmp - <(lzparse -qj 1 --greedy huge.lz)
}

@test "too little memory is refused with an amount that leads to the result" {
    memory=1M
    for _ in 1 2 3 4; do
        run lzbwt --memory "$memory" large.lz -o out/old
        ((status)) || break
        [[ $status == 1 && ${#lines[@]} == 1 && $output == *'too little'*'try --memory '*M ]]
        nothing_changed
        memory=${output##* }
    done
    [ "$memory" != 1M ]
    cmp out/old large.rlbwt
}

@test "what does not fit goes to --tmp, and a full one is named" {
    limited() (ulimit -f 100 && exec bwtinduce "$@")
    mkdir scratch
    limited --tmp scratch large.lz | cmp - large.rlbwt
    says 1 'bwtinduce: scratch: cannot hold scratch files: File too large; *--tmp' \
        limited --memory 40M --tmp scratch large.lz -o out/old
    says 1 "bwtinduce: $TMPDIR: cannot hold scratch files*" limited --memory 40M large.lz -o out/old
    rmdir scratch
    nothing_changed
}

@test "scratch files leave no name where the file system has no nameless ones" {
    LD_PRELOAD=$POOR_MACHINE bwtinduce --memory 40M large.lz | cmp - large.rlbwt
    nothing_changed
}

@test "a size that is none, and a folder that is none, are refused at once" {
    for size in '' M 1.5G 2GB -1 99999999999T; do
        says 2 'bwtinduce: --memory takes*' bwtinduce --memory "$size" large.lz -o out/old
    done
    says 1 'bwtinduce: missing: *No such file*' bwtinduce --tmp missing large.lz -o out/old
    says 1 'lzparse: large.fa: *Not a directory*' lzparse --tmp large.fa large.lz -o out/old
    nothing_changed
}

@test "by default the limits are those of the cgroup" {
    in_cgroup() {
        # shellcheck disable=SC2016 # that shell expands it
        unshare --map-root-user --mount bash -c '
            mount -t tmpfs none /sys/fs/cgroup || exit
            while IFS=: read -r _ controllers _; do
                mkdir -p "/sys/fs/cgroup/$controllers"
                echo "$2" >"/sys/fs/cgroup/$controllers/$1"
            done </proc/self/cgroup
            exec "${@:3}"' - "$@"
    }
    in_cgroup cpu.max max true || skip "this machine lets no user mount a folder"
    for name in memory.max memory.limit_in_bytes; do
        says 1 'bwtinduce: 9M of memory is too little*' in_cgroup "$name" 9000000 bwtinduce large.lz
    done
    in_cgroup cpu.max '50000 100000' bwtinduce -v large.lz -o out/new 2>&1 | grep ': 1 thread'
}
