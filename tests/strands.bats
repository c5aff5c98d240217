#!/usr/bin/env bats
# A new file states whether it has both strands; an old one has them only if its letters say so.

load genomes

FILES=$ROOT/tests/files

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '>new\nTTGATTACAGG\n' >new.fa
    printf '>1\nGATTACAGATTACAGATTACAGATTACAN\n>2\n\n>3\nCCGATTAC\n' >unstated.fa
    printf '>1\nGATTACAGGC\n>2\nTGTAATCGCC\n' >paired.fa
}

# Four records whose lengths pair. The second is the first one's reverse complement, but for a letter.
near_mirror() {
    local first
    first=$(random_dna 1 3000)
    printf '>1\n%sA%s\n>2\n' "$first" "$first"
    reverse_complement <<<"${first}C$first"
    printf '>3\nGATTACA\n>4\nCCGGTTA\n'
}

# places INDEX: where some queries are, whatever the records' files.
places() {
    rlbwt-search -q --locate "$1" -e GATTAC -e TGTAATC -e CC
}

# same_places INDEX OPTION... FILE...: as in a fresh index of those files.
same_places() {
    lzbwt -q --index "${@:2}" -o fresh
    places fresh >expected
    [ -s expected ]
    places "$1" | diff expected -
}

@test "records that nearly mirror each other are all kept, and found when more are added" {
    near_mirror >near.fa
    lzparse --dna near.fa -o near.lz
    lzbwt-cat --fasta near.lz | cmp - near.fa
    lzbwt --index --dna near.lz new.fa -o added
    same_places added --dna near.fa new.fa
}

@test "every kind of file states one strand, even of records that do mirror each other" {
    printf '>1\nAT\n>2\nAT\n' >at.fa
    lzparse --dna at.fa -o at.lz
    mkslp at.lz -o at.slp
    mkslp --avl at.lz -o at.avl
    lzbwt --dna at.fa -o at.rlbwt
    lzbwt --dna --rounds rounds at.fa -o at.rounds
    lzparse at.rlbwt -o at.inverted
    lzparse --greedy at.slp -o at.greedy
    rlbwt-index at.rlbwt -o at.rlx
    for file in at.{lz,slp,avl,rlbwt,rounds,inverted,greedy,rlx}; do
        [ "$(field "$file" strands)" = 1 ]
        lzbwt-cat --fasta "$file" | cmp - at.fa
    done
}

@test "--mem refuses a record and a rotation of its reverse complement" {
    lzbwt --dna paired.fa -o stated
    for index in stated "$FILES/good-paired.rlbwt"; do
        is_refused both-strands rlbwt-search --mem -l 3 "$index" -e GATTACA
    done
}

@test "--memory does not turn an old reverse strand into a record" {
    printf '>1\n%s\n' "$(random_dna 2 200000)" >old.fa
    use_plain_build
    lzparse --both-strands old.fa -o old.lz
    lzbwt --memory 100M --both-strands --index old.lz new.fa -o added
    lzbwt-cat --fasta added >got
    cat old.fa new.fa | cmp - got
    same_places added --both-strands old.fa new.fa
}

@test "--both-strands gives old records of one strand their other one" {
    lzbwt --dna paired.fa -o stated.rlbwt
    lzbwt --dna --mapped paired.fa -o stated.rlx
    for old in stated.{rlbwt,rlx} "$FILES"/good-paired.{lz,rlbwt}; do
        lzbwt --both-strands --index "$old" new.fa -o added
        same_places added --both-strands paired.fa new.fa
        lzbwt-dump fresh >expected
        lzbwt-dump added | diff expected -
    done
}

@test "old files with both strands keep them" {
    lzbwt --both-strands --index unstated.fa -o stated
    rlbwt-search --mem -l 3 stated new.fa >matches
    for old in "$FILES"/good-unstated{.lz,.slp,.rlbwt,-samples.rlbwt}; do
        lzbwt-cat --fasta "$old" | cmp - unstated.fa
        lzbwt --mapped "$old" -o mapped
        [ "$(field mapped strands)" = 2 ]
        lzbwt --both-strands --index "$old" new.fa -o added
        same_places added --both-strands unstated.fa new.fa
    done
    for old in "$FILES"/good-unstated{,-samples}.rlbwt; do
        rlbwt-search --mem -l 3 "$old" new.fa | diff matches -
        rlbwt-index "$old" | rlbwt-search --mem -l 3 - new.fa | diff matches -
    done
    same_places "$FILES/good-unstated-samples.rlbwt" --both-strands unstated.fa
}

@test "old files of one strand whose lengths pair keep all their records" {
    for old in "$FILES"/good-paired.{lz,rlbwt}; do
        lzbwt-cat --fasta "$old" | cmp - paired.fa
        lzbwt --dna --index "$old" new.fa -o added
        same_places added --dna paired.fa new.fa
    done
    rlbwt-index "$FILES/good-paired.rlbwt" -o mapped
    same_places mapped --dna paired.fa
    same_places "$FILES/good-paired.rlbwt" --dna paired.fa
}

@test "rounds that an earlier release began are resumed, if the grammar is the same" {
    mkdir rounds
    echo 'lzbwt 0.1.0, seed 0' >rounds/.lzbwt-origin
    cp "$FILES/good-unstated.lz" rounds/text.lz
    cp "$FILES/good-unstated.slp" rounds/text.slp
    cp "$FILES/good-unstated-open.rlbwt" rounds/16.rlbwt
    cp -R rounds other
    says 0 '' lzbwt --both-strands --rounds rounds unstated.fa -o resumed
    cmp "$FILES/good-unstated-open.rlbwt" rounds/16.rlbwt
    lzbwt-dump resumed | diff "$FILES/good-unstated.rlbwt.dump" -
    [ "$(field resumed strands)" = 2 ]
    says 0 '*starting afresh' lzbwt --both-strands --seed 1 --rounds other unstated.fa -o again
}

@test "rounds of one text start afresh if its strands are stated otherwise" {
    printf '>1\nAT\n' | lzbwt --both-strands --rounds rounds -o both
    says 0 '*starting afresh' lzbwt --dna --rounds rounds -o one <<<$'>1\nAT\n>2\nAT'
    [ "$(field one strands)" = 1 ]
}
