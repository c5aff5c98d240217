#!/usr/bin/env bats
# After adding, merging and dropping, an index answers as a fresh one; labels and whole files.

load genomes

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    make_relatives "$BATS_TEST_NUMBER"
}

# index_of NAME OPTION... FILE...
index_of() {
    "$PLAIN_BUILD/bin/lzbwt" -q --mapped "${@:2}" -o "$1"
}

# becomes 'OPTION... FILE...' ARGUMENT...: lzbwt makes of the arguments a mapped index of those.
becomes() {
    local fresh
    read -ra fresh <<<"$1"
    lzbwt -q "${@:2}" -o new
    mv new changed
    "$PLAIN_BUILD/bin/rlbwt-index" --check changed
    answers_as_fresh changed "${fresh[@]}"
}

@test "adding and merging keep the first index's options, which may be repeated" {
    for form in --both-strands --dna --fasta '--fasta --keep-case' --whole-files --lines '--lines --dna'; do
        [[ $form != --lines ]] || sed -i '/^>/d' [a-d].fa
        read -ra options <<<"$form"
        index_of ab "${options[@]}" a.fa b.fa
        index_of c "${options[@]}" c.fa
        becomes "$form a.fa b.fa c.fa d.fa" ab c d.fa
        "$PLAIN_BUILD/bin/lzbwt" -q "${options[@]}" --mapped ab c d.fa -o repeated
        "$PLAIN_BUILD/bin/lzbwt" -q ab c d.fa | cmp - repeated
    done
    becomes '--lines --dna c.fa a.fa b.fa' c ab
}

@test "any files may be dropped, in any order" {
    index_of all --both-strands [a-d].fa
    becomes '--both-strands b.fa c.fa d.fa' --drop a.fa all
    becomes '--both-strands a.fa c.fa' --drop d.fa --drop b.fa all
    index_of all --fasta [a-d].fa
    becomes '--fasta d.fa' --drop a.fa --drop b.fa --drop c.fa --drop a.fa all
}

@test "changes may be combined and repeated" {
    index_of index --both-strands a.fa b.fa
    index_of cd --both-strands c.fa d.fa
    becomes '--both-strands b.fa d.fa a.fa' --drop a.fa --drop c.fa index cd a.fa
    becomes '--both-strands d.fa a.fa c.fa' --drop b.fa changed c.fa
    becomes '--both-strands a.fa c.fa b.fa' --drop d.fa changed b.fa
    becomes '--both-strands d.fa' --drop a.fa --drop b.fa index d.fa
    becomes '--both-strands b.fa b.fa' --drop a.fa index index
}

@test "a file is dropped from a parse, a grammar and an RLBWT too" {
    lzparse --names --both-strands [a-d].fa -o all.lz
    mkslp all.lz -o all.slp
    bwtinduce all.lz -o all.rlbwt
    for old in all.{lz,slp,rlbwt}; do
        becomes '--both-strands b.fa d.fa' --mapped --drop a.fa --drop c.fa "$old"
    done
}

@test "a merge has the strands of its first index, or those that are asked for" {
    index_of one --dna a.fa b.fa
    index_of both --both-strands c.fa d.fa
    becomes '--both-strands c.fa d.fa a.fa b.fa' both one
    becomes '--dna a.fa b.fa c.fa d.fa' one both
    becomes '--both-strands b.fa c.fa' --both-strands --drop a.fa one c.fa
    becomes '--both-strands a.fa b.fa' --both-strands one
}

@test "an index from a pipe is added to as well" {
    index_of ab --both-strands a.fa b.fa
    becomes '--both-strands a.fa b.fa c.fa' - c.fa <ab
    # shellcheck disable=SC2002 # the pipe is the point
    cat ab | becomes '--both-strands a.fa b.fa c.fa' --mapped - c.fa
}

@test "a label stands for the names of its files, also in adding and dropping" {
    mkdir given
    cat a.fa b.fa >given/first
    cp c.fa 'given/the second'
    cp d.fa given/third
    printf 'first a.fa\r\n\nfirst\tb.fa\nthe second\tc.fa\n' >labels
    lzbwt --mapped --both-strands --labels-from labels -o index
    echo 'third d.fa' | lzbwt index --labels-from - -o added
    lzbwt --drop 'the second' added -o dropped
    cp queries.fa given
    cd given
    answers_as_fresh ../index --both-strands first 'the second'
    answers_as_fresh ../added --both-strands first 'the second' third
    answers_as_fresh ../dropped --both-strands first third
}

@test "a label whose files lie apart is one file" {
    printf 'x a.fa\ny b.fa\nx c.fa\n' >labels
    lzbwt --mapped --both-strands --labels-from labels -o index
    [ "$(rlbwt-search --per-file index -e A | cut -f 2 | xargs)" = 'x y' ]
    [ "$(lzbwt-cat --file x index | grep '>' | xargs)" = '>a1 >a2 >a3 >c1 >c2 >c3' ]
    lzbwt --drop x index | lzbwt-dump --records | cut -f 1,3 | xargs >left
    [ "$(<left)" = 'b1 y b2 y b3 y' ]
}

@test "a bad list of labels is refused with its line" {
    printf 'x a.fa\n\nb.fa\n' >labels
    is_refused 'line 3: expected a label' lzbwt --dna --labels-from labels
    printf 'x a.fa\r\ny absent.fa\r\n' >labels
    is_refused 'line 2: absent.fa: No such file' lzbwt --dna --labels-from labels
    is_refused 'names no files' lzbwt --dna --labels-from /dev/null
    index_of index --dna a.fa
    echo 'x index' >labels
    is_refused 'without a label' lzbwt --labels-from labels
    echo 'x a.fa' >labels
    says 2 '*needs a collection*' lzbwt --labels-from labels -o refused
}

@test "whole files keep every byte, and a match does not cross their ends" {
    printf 'one\ntwo\0three\n\n' >v1
    : >v2
    { cat v1 v1; printf '\xff\r\n>end'; } >v3
    printf '\none\n' >v4
    lzbwt --mapped --whole-files v[1-3] -o index
    becomes '--whole-files v2 v3 v4' --drop v1 index v4
    for name in v2 v3 v4; do
        lzbwt-cat --record "$name" changed | head -c -1 | cmp - "$name"
    done
    [ "$(rlbwt-search --per-file index -e $'e\ntwo' | cut -f 2,3 | xargs)" = 'v1 1 v3 2' ]
    [ "$(rlbwt-search --locate index -e $'\n\none' | cut -f 1-3 | xargs)" = 'v3 13 18' ]
    [ "$(rlbwt-search -q changed -e $'end\n' | cut -f 2)" = 0 ]
}

@test "unknown names and conflicts are refused" {
    use_plain_build
    index_of dna --both-strands a.fa b.fa
    index_of proteins --fasta c.fa
    lzbwt --dna a.fa -o unnamed
    is_refused 'c.fa: cannot be dropped' lzbwt --drop a.fa --drop c.fa dna
    is_refused 'c.fa: cannot be dropped' lzbwt --drop c.fa dna c.fa
    is_refused 'would leave no record' lzbwt --drop a.fa --drop b.fa dna
    is_refused 'has no names' lzbwt --drop a.fa unnamed
    is_refused 'orders its letters' lzbwt dna proteins
    is_refused 'orders its letters' lzbwt proteins dna
    is_refused 'made without --dna' lzbwt --both-strands proteins d.fa
    is_refused 'made without --keep-case' lzbwt --keep-case proteins d.fa
    is_refused 'cannot take --whole-files' lzbwt --whole-files dna d.fa
    says 2 '*--drop needs an index*' lzbwt --dna --drop a.fa a.fa b.fa -o refused
    says 2 '*--whole-files*excludes*' lzbwt --whole-files --fasta a.fa -o refused
    says 2 '*holds no thresholds*' lzbwt --mapped --thresholds a.fa -o refused
}

@test "a damaged index is not carried into a new one" {
    index_of index --both-strands a.fa b.fa
    with_flipped_byte index 1030 >damaged
    is_refused 'checksum is wrong' lzbwt damaged c.fa
    is_refused 'checksum is wrong' lzbwt index damaged
    is_refused 'checksum is wrong' lzbwt --drop a.fa damaged
}

@test "a failed add or drop leaves the old index whole" {
    mkdir out tmp
    export TMPDIR=$PWD/tmp
    index_of index --both-strands a.fa b.fa
    cp index before
    cp index out/index
    gzip <c.fa | head -c -20 >cut.fa.gz
    says 1 '*cut.fa.gz: *' lzbwt index d.fa cut.fa.gz -o out/index
    says 1 '*absent.fa: *' lzbwt index absent.fa -o out/index
    says 1 '*cannot be dropped*' lzbwt --drop c.fa index -o out/index
    (ulimit -f 4 && says 1 '*too large*' lzbwt index c.fa -o out/index)
    says 1 '*is also an input*' lzbwt index c.fa -o c.fa --force
    says 1 '*cut.fa.gz: *' lzbwt index cut.fa.gz -o index
    cmp before index
    cmp before out/index
    lzbwt index c.fa -o index
    lzbwt before c.fa | cmp - index
    [ "$(find out tmp -mindepth 1)" = out/index ]
}
