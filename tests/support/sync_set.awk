# Tests a dumped .sss file against the definitions in formats/sss.md, by brute force.
#
# usage: LC_ALL=C awk -v ell=ELL -f sync_set.awk TEXT POSITIONS DUMP
# TEXT is one line of lower-case letters, and POSITIONS is what mksss --list prints.

function check(condition, what) {
    if (!condition) {
        print "wrong " what ": " $0
        failed = 1
    }
}

# `size` symbols of the circular text, from `from` on in the direction `step`.
function symbols(from, size, step,    string) {
    for (string = ""; size-- > 0; from += step)
        string = string substr(text, (from % n + n) % n + 1, 1)
    return string
}

function shared(a, b,    size) {
    for (size = 0; size < length(a) && substr(a, size + 1, 1) == substr(b, size + 1, 1);)
        size++
    return size
}

function left_part(s) { return symbols(s - 1, ell - 2 * tau + 1, -1) }
function right_part(s) { return symbols(s, 2 * ell, 1) }

# Counts an occurrence of a context or piece, and keeps the leftmost.
function expect(key, position) {
    if (!(key in missing) || position < leftmost[key])
        leftmost[key] = position
    missing[key]++
}

function account(key, position, count) {
    check(key in missing && position >= leftmost[key], "position")
    missing[key] -= count
    if (position == leftmost[key])
        leftmost_seen[key] = 1
}

function piece(part, start, size, period) {
    return part SUBSEP period SUBSEP symbols(start, size, 1) SUBSEP \
        (part == "tail" ? "" : symbols(start - 1, 1, 1)) SUBSEP \
        (part == "head" ? "" : symbols(start + size, ell, 1))
}

function expect_repetitions(    longest, p, b, e, found) {
    longest = 2 * ell + int(tau / 3)
    for (p = 1; p <= tau / 3; p++) {
        for (b = 0; b < n; b = e - p + 1) {
            for (e = b + p; e < n && substr(text, e + 1, 1) == substr(text, e - p + 1, 1);)
                e++
            if (e - b < 3 * tau || (b, e) in found)
                continue
            found[b, e] = 1
            if (e - b < longest) {
                expect(piece("whole", b, e - b, p), b)
            } else {
                expect(piece("head", b, longest, p), b)
                expect(piece("tail", e - longest, longest, p), e - longest)
            }
        }
    }
}

function check_context(    left, right, kmer, other, rank, below) {
    left = left_part($2)
    right = right_part($2)
    kmer = substr(right, 1, 2 * tau)
    account(left SUBSEP right, $2, $3)
    if (kmer in groups)
        check(last_right last_left < right left && $4 == shared(last_right, right) && $4, "order")
    else
        check($4 == 0, "start of a group")
    for (other in left_parts) {
        if (index(other, kmer) == 1 && other < kmer left) {
            rank++
            below = other > below ? other : below
        }
    }
    check($5 == rank + 0, "left_rank")
    check($6 == (rank ? shared(below, kmer left) - 2 * tau : 0), "left_shared")
    groups[kmer] = 1
    last_left = left
    last_right = right
}

function check_repetition(    start, end, period, root, other, end_phase, follow, same_phase) {
    start = $4
    end = $4 + $5
    period = $8
    account(piece($1, start, $5, period), start, $6)
    check($2 == ($1 == "tail" ? "none" : symbols(start - 1, 1, 1)), "before")
    check($3 == ($1 == "head" ? "none" : symbols(end, 1, 1) > symbols(end - period, 1, 1) ? "up" : "down"), "break")

    root = symbols(start + period - $9, period, 1)
    end_phase = $1 == "head" ? period : ($9 + $5) % period
    follow = $1 == "head" ? "" : symbols(end, ell, 1)
    same_phase = $7 in roots && end_phase == last_phase
    if ($7 in roots) {
        check(roots[$7] == root, "phase")
        check(same_phase ? last_follow <= follow : last_phase < end_phase, "order")
    } else {
        for (other in roots)
            check(length(roots[other]) != period || !index(root root, roots[other]), "root")
    }
    check($10 == (same_phase ? shared(last_follow, follow) : 0), "follow_shared")
    roots[$7] = root
    last_phase = end_phase
    last_follow = follow
}

FILENAME == ARGV[1] {
    text = $0 "$"
    n = length(text)
    tau = int(ell / 3)
    expect_repetitions()
}

FILENAME == ARGV[2] {
    expect(left_part($1) SUBSEP right_part($1), $1)
    left_parts[symbols($1, 2 * tau, 1) left_part($1)] = 1
}

FILENAME == ARGV[3] && $1 == "context" {
    check(!((left_part($2), right_part($2)) in leftmost_seen), "second record of a context")
    check_context()
}

FILENAME == ARGV[3] && $1 != "context" { check_repetition() }

END {
    for (key in missing) {
        $0 = key
        check(missing[key] == 0 && key in leftmost_seen, "count or leftmost position")
    }
    exit failed
}
