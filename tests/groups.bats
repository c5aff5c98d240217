#!/usr/bin/env bats
# lzbwt.smk with groups: an index for each, and the answer of one index of all.

load genomes

use_plain_build

setup() {
    mkdir "$BATS_TEST_TMPDIR/it's here"
    cd "$BATS_TEST_TMPDIR/it's here" || return
    export XDG_CACHE_HOME=$BATS_TEST_TMPDIR/cache
    make_relatives 2 ACGT
    # shellcheck disable=SC2016 # it is a name
    odd='-{b} $(touch x) \n.fa'
    mv b.fa "./$odd"
    list 1 a.fa "E. coli's \$(touch x)" "$odd" 1 c.fa 01 d.fa
}

# list GROUP FILE...
list() {
    printf '%s\t%s\r\n' "$@" >groups.tsv
}

# workflow [SETTING]... [OPTION]...: runs it, and sets `made` to the first outputs of its jobs.
workflow() {
    snakemake -s "$ROOT/scripts/lzbwt.smk" --cores 2 --scheduler greedy --nocolor \
        --config groups=groups.tsv options=--both-strands "$@" 2>&1 | tee log || return
    made=$(sed -n 's|^ *output: lzbwt/\(groups/\)\?\([^,]*\).*|\2|p' log | LC_ALL=C sort | xargs)
}

index_of() {
    lzbwt -q --both-strands --mapped -o all.rlx -- "$@"
}

@test "the answer is that of one index, and a change redoes only what follows from it" {
    local settings=(queries=queries.fa search='--locate --with-file')
    workflow "${settings[@]}"
    [ "$(cd lzbwt/groups && LC_ALL=C && echo *.rlx)" = '01.rlx 1.rlx E._coli_s___touch_x_.rlx' ]
    index_of a.fa c.fa "$odd" d.fa
    rlbwt-search --locate --with-file all.rlx queries.fa | cmp - lzbwt/answer.tsv
    [[ $(cut -f 7 lzbwt/answer.tsv | sort -u | wc -l) == 4 && ! -e x ]]

    printf '>new\nACGTTGCA\n' >>d.fa
    list 01 d.fa 1 a.fa 1 c.fa
    workflow "${settings[@]}"
    [ "$made" = '01.partial 01.rlx answer.complete answer.tsv' ]
    index_of d.fa a.fa c.fa
    rlbwt-search --locate --with-file all.rlx queries.fa | cmp - lzbwt/answer.tsv

    list 1 a.fa 1 c.fa 01 d.fa
    workflow "${settings[@]}"
    [ "$made" = 'answer.complete answer.tsv' ]

    printf '>more\nCGTTGC\n' >>queries.fa
    workflow "${settings[@]}"
    [ "$made" = '01.partial 1.partial answer.complete answer.tsv' ]
    index_of a.fa c.fa d.fa
    rlbwt-search --locate --with-file all.rlx queries.fa | cmp - lzbwt/answer.tsv
    workflow "${settings[@]}"
    [[ -z $made && -e lzbwt/answer.complete ]]

    echo 'no FASTA' >queries.fa
    run -1 workflow "${settings[@]}"
    [ ! -e lzbwt/answer.complete ]
}

@test "a query that is left out fails the workflow, but the answer stays" {
    lzbwt --both-strands --mapped a.fa -o old.rlx
    list old old.rlx old c.fa new d.fa
    workflow
    [ "$made" = 'new.rlx old.rlx' ]

    printf '>%s\n%s\n' gene "$(sed -n 2p d.fa)" short ACGT >genes.fa
    run -1 workflow queries=genes.fa align=
    [[ $output == *'short: left out of lzbwt/groups/new.partial, since it is too short'* ]]
    index_of a.fa c.fa d.fa
    run -1 rlbwt-align all.rlx genes.fa -o expected
    cmp expected lzbwt/answer.tsv
    [[ -s expected && ! -e lzbwt/answer.complete && $(wc -l <lzbwt/left-out.txt) == 1 ]]
}

@test "what cannot be merged or watched is refused before any job" {
    refuses() {
        run -1 workflow "${@:2}"
        [[ $output == *"$1"* && ! -e lzbwt ]]
    }
    refuses 'the answers of --mem cannot be merged' queries=queries.fa search=--mem
    refuses 'search: --files does not go with groups' queries=queries.fa search='--files list'
    refuses 'would go unnoticed' queries=queries.fa --rerun-triggers mtime
    refuses "'shards' does not go with 'groups'" shards=2
    list one a.fa two a.fa
    refuses "line 2: a.fa is in the group 'one' already"
    list 'a b' a.fa a/b c.fa
    refuses "'a b' and 'a/b' would both make a_b.rlx"
    list one a.fa two missing.fa
    refuses 'missing.fa: not a file'
}
