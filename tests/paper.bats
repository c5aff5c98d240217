#!/usr/bin/env bats
# lzbwt-paper(7) is complete, and what it names exists.

load stages

PAGE=$ROOT/man/lzbwt-paper.7
KINDS='Definition|Lemma|Observation|Proposition|Theorem'

# Prints a line of FILE and NAME for each function or test; its file is the next that is named.
references() {
    awk '/^\.(Fn|Qq) / { names[count++] = $1 == ".Fn" ? $2 : substr($0, 6, length($0) - 6) }
        /^\.Pq Pa / { while (count) print $3, names[--count] }' "$1"
}

names_exist() {
    local file name status=0
    while read -r file name; do
        if [[ $file == *.bats ]]; then
            grep -qxF "@test \"$name\" {" "$ROOT/$file"
        else
            grep -qE "^[A-Za-z].*[ *]$name\(" "$ROOT/$file"
        fi || { echo "$file has no $name" && status=1; }
    done < <(references "$1" | sort -u)
    return $status
}

@test "the map has each statement of Sections 4 to 6, with code, a command and a test, or a reason" {
    awk -v kinds="^($KINDS)$" '
        $2 == "Sy" && $3 ~ kinds { number = $4; fields = "" }
        /^\.It (Code|Command|Shows|Test|\\&No code)$/ { fields = fields " " $2 }
        $1 == ".El" && (fields == " Code Command Shows Test" || fields ~ /No$/) { print number }
        $1 == ".El" { fields = "" }' "$PAGE" | diff <(printf '%s\n' 4.{1..6} 5.{1..35} 6.{1..21}) -
}

@test "the map's functions and tests are in the files that it names" {
    [ "$(references "$PAGE" | wc -l)" = "$(grep -cE '^\.(Fn|Qq) ' "$PAGE")" ]
    names_exist "$PAGE"
    sed 's/^.Fn tight_text/.Fn tight/; s/never expanded"/expanded"/' "$PAGE" >stale
    run -1 names_exist stale
    [ "$output" = $'common/measure/families.c has no tight\ntests/pipeline.bats has no a text of 2^50 symbols is expanded' ]
}

@test "the map's commands run, and each shows something" {
    use_plain_build
    "$ROOT/tests/support/replay" "$PAGE" | diff "$PAGE" -
    sed -n 's/^\$ //p' "$PAGE" | bash -e
    sed -nE '/^\.It Command/ { n; s/^\.Li "(.*)"$/\1/; s/\\\(dq/"/g; p; }' "$PAGE" | sort -u >commands
    [ -s commands ]
    while read -r command; do
        echo "$command"
        bash -o pipefail -c "$command" >shown 2>&1 </dev/null
        [ -s shown ]
    done <commands
}

@test "the sources cite statements of the paper by their right kind and number" {
    grep -rhoE "($KINDS)s? [4-6]\.[0-9]+" "$ROOT"/{common,formats,tools,man,tests/unit} |
        sed 's/s / /' | sort -u >cited
    sed -nE "s/^\.It Sy (($KINDS) .*)/\1/p" "$PAGE" | sort | diff - cited
}
