#!/usr/bin/env bats
# lzbwt.smk, under Snakemake on this machine.

load stages

use_plain_build

setup() {
    mkdir "$BATS_TEST_TMPDIR/it's here"
    cd "$BATS_TEST_TMPDIR/it's here" || return
    export XDG_CACHE_HOME=$BATS_TEST_TMPDIR/cache
    snakemake=(snakemake -s "$ROOT/scripts/lzbwt.smk" --cores 2 --scheduler greedy --nocolor)
    sample_text >one
    echo short >two
    printf '%s\n' one two >parts.txt
}

# workflow [SETTING]... [OPTION]...: runs it, and sets `made` to the outputs of its jobs.
workflow() {
    "${snakemake[@]}" --config parts=parts.txt "$@" 2>&1 | tee log || return
    made=$(sed -n 's|^ *output: lzbwt/||p' log | LC_ALL=C sort | xargs)
}

# The arguments go to lzbwt.
result_is_right() {
    local parts
    mapfile -t parts <parts.txt
    lzbwt "$@" -- "${parts[@]/#/./}" | cmp - lzbwt/text.rlbwt
}

@test "ten parts with odd names give the bytes of one plain run, in rounds and by a tree of joins" {
    # shellcheck disable=SC2016 # they are names
    local names=('a b' '$(touch x)' '#1' 100% c:d '{part}' '{}' -v - "it's \"é\" *")
    sample_text >whole
    split -n 10 -d whole piece
    for i in "${!names[@]}"; do
        mv "piece0$i" "./${names[i]}"
    done
    printf '%s\n' "${names[@]}" >parts.txt
    workflow shards=3 sets=1
    lzbwt whole | cmp - lzbwt/text.rlbwt
    [ "$(echo lzbwt/*.{sss,patch})" = "$(echo lzbwt/{16,32}.sss lzbwt/{32,64}.{1..3}of3.patch)" ]
    [ ! -e x ]

    echo more >>'{part}'
    workflow batch=0 fan_in=4
    [ "$made" = "$(echo joined/{1.1,1.2,1.3,2.1}.lz parts/6.lz text.rlbwt)" ]
    result_is_right
}

@test "it redoes what a changed part, list or option outdates, and nothing else" {
    workflow batch=0
    result_is_right
    workflow batch=0
    [ -z "$made" ]

    echo brief >one
    workflow batch=0
    [ "$made" = "joined/1.1.lz parts/1.lz text.rlbwt" ]
    result_is_right

    printf '>%s\n%s\n' a GATTACAGATTACAGATTACAR empty '' | gzip >one
    printf '>b\nGATTACAGATTACAGATTACAT' >two
    workflow
    [ "$made" = "parts/1.lz text.rlbwt" ]
    result_is_right
    workflow options='--fasta --both-strands'
    result_is_right --fasta --both-strands
}

@test "batches are cut by size, and each job is told its threads and memory" {
    head -c 600000 /dev/zero | tee one >three
    lzparse --lines two -o four.lz
    printf '%s\n' one two three four.lz two >parts.txt
    workflow batch=1 options=--lines --printshellcmds --set-threads join=1 --set-resources induce:mem_mb=500
    grep -q 'lzparse -j 2 --memory .*parts/1.lz --lines -- .*/one. .*/two.$' log
    grep -q 'lzparse -j 1 --memory .*1.1.lz lzbwt/parts/1.lz .* lzbwt/parts/4.lz$' log
    grep -qF "bwtinduce -j 2 --memory \$((500 * 9 / 10))M" log
    lzbwt --lines one two three two two | cmp - lzbwt/text.rlbwt
}

@test "submitted jobs give the same bytes, and a part's name stays text in them" {
    mv one "it's \$(touch x)"
    echo it* >parts.txt
    cp -R . ../plain
    cd ../plain
    # sh stands in for the queue. With CI set, Snakemake polls each second.
    local queue=(--cluster-sync sh)
    [[ $(snakemake --version) == 7.* ]] || queue=(--executor cluster-sync --cluster-sync-submit-cmd sh)
    # These two are what Slurm tells a job that asked for memory by the core.
    SLURM_MEM_PER_CPU=300 SLURM_CPUS_PER_TASK=2 CI=true \
        workflow options='--lines -q' sets=2 "${queue[@]}" --jobs 4 --printshellcmds
    grep -q 'lzparse -j . --memory ...600 . 9 / 10..M' log
    [[ -e lzbwt/64.rlbwt && ! -e x ]]
    result_is_right --lines
}

@test "killed in a round and started again, it goes on to the same bytes" {
    mkdir mocks
    # This shard kills Snakemake's process group, which is the one that setsid makes below.
    printf '#!/bin/sh\ncase $* in *64.2of2*) kill -KILL 0 ;; esac\nexec "%s" "$@"\n' \
        "$(command -v bwtround)" >mocks/bwtround
    chmod +x mocks/bwtround
    PATH=$PWD/mocks:$PATH run ! setsid --fork --wait "${snakemake[@]}" --config parts=parts.txt shards=2 sets=0
    [[ -e lzbwt/32.rlbwt && ! -e lzbwt/64.rlbwt && ! -e lzbwt/text.rlbwt ]]

    workflow shards=2 sets=0 --unlock
    workflow shards=2 sets=0 --rerun-incomplete
    [[ $made =~ ^(64.1of2.patch )?'64.2of2.patch 64.rlbwt text.rlbwt'$ ]]
    result_is_right
    run -1 compgen -G 'lzbwt/*.sss'

    echo brief >one
    workflow shards=2
    [ "$made" = "16.rlbwt parts/1.lz text.rlbwt text.slp" ]
    result_is_right
}

@test "a wrong setting, a missing part or a failing job is named, and leaves no result" {
    run -1 workflow option=--raw
    [[ $output == *"no setting 'option'"* ]]
    run -1 workflow shards=0
    [[ $output == *'shards takes a whole number'* ]]
    run -1 workflow --rerun-triggers mtime
    [[ $output == *'would go unnoticed; give --rerun-triggers mtime params input'* ]]
    gzip <one | head -c 30 >two
    run -1 workflow
    [[ $output == *'two: cut short'* ]]
    rm two
    run -1 workflow
    [[ $output == *'two: not a file'* && ! -e lzbwt/text.rlbwt ]]
}

@test "its own result is refused as a part, and is kept; moved away, it can be added to" {
    workflow
    ln -s lzbwt/text.rlbwt link.rlbwt
    for name in lzbwt/text.rlbwt link.rlbwt; do
        printf '%s\n' "$name" two >parts.txt
        run -1 workflow
        [[ $output == *"$name: the workflow may replace this file"* ]]
    done
    mv lzbwt/text.rlbwt lzbwt/old.rlbwt
    printf '%s\n' lzbwt/old.rlbwt two >parts.txt
    workflow shards=1
    lzbwt one two two | cmp - lzbwt/text.rlbwt
    [ -e lzbwt/old.rlbwt ]
}

@test "--index keeps the names, and the files as the list has them, also in rounds" {
    printf '>%s\n%s\n' a GATTACA '' CAT >one
    printf '>%s\n%s\n' b TAGA '' ACT >two
    lzbwt --both-strands --index one two -o expected
    workflow batch=0 options='--both-strands --index'
    cmp expected lzbwt/text.rlbwt
    rm lzbwt/text.rlbwt
    workflow shards=1 options='--both-strands --index --thresholds'
    [ "$made" = "16.rlbwt text.rlbwt text.slp" ]
    lzbwt --both-strands --index --thresholds one two | cmp - lzbwt/text.rlbwt
}

@test "--mapped gives the mapped index, to which the next list can add" {
    printf '>%s\n%s\n' a GATTACA '' CAT >one
    printf '>%s\n%s\n' b TAGA '' ACT >two
    echo one >parts.txt
    workflow options='--both-strands --mapped' --rerun-triggers mtime params input
    lzbwt --both-strands --mapped one | cmp - lzbwt/text.rlx

    mv lzbwt/text.rlx old.rlx
    printf '%s\n' old.rlx two >parts.txt
    run -1 workflow options='--dna --mapped'
    [[ $output == *'old.rlx: has both strands; add --both-strands'* ]]
    workflow options='--both-strands --mapped'
    [ "$(rlbwt-search --locate --with-file lzbwt/text.rlx -e AGT | xargs)" = '4 0 3 AGT 0 - two' ]
    diff <(lzbwt --both-strands --mapped one two | lzbwt-dump) <(lzbwt-dump lzbwt/text.rlx)
}
