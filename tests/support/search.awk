# What rlbwt-search should print, straight from the definitions.
# usage: awk -f search.awk -v mode=MODE [-v both=1 -v dna=1 -v least=L -v often=C -v gap=G] FASTA... QUERIES
# MODE is count, locate, per-file, mem, positions (all, one a line), gap or cov.

function revcomp(letters,    i, image) {
    for (i = length(letters); i > 0; i--)
        image = image substr("NTGCA", index("ACGT", substr(letters, i, 1)) + 1, 1)
    return image
}

function add_hits(record, letters, strand,    from, at) {
    for (from = 0; (at = index(substr(text[record], from + 1), letters)); from += at) {
        hit_record[++hits] = record
        hit_start[hits] = from + at - 1
        hit_strand[hits] = strand
    }
}

function find(letters,    record, image) {
    hits = 0
    image = both ? revcomp(letters) : ""
    for (record = 1; letters != "" && record <= records; record++) {
        add_hits(record, letters, "+")
        if (both) add_hits(record, image, "-")
    }
    return hits
}

function print_bed(query, size,    i, sorter) {
    sorter = "LC_ALL=C sort -k1,1n -k3,3n -k7,7 | cut -f 2-"
    fflush()
    for (i = 1; i <= hits; i++)
        print hit_record[i], name[hit_record[i]], hit_start[i], hit_start[i] + size, query, 0, hit_strand[i] | sorter
    if (hits) close(sorter)
}

function print_files(query,    i, sum) {
    for (i = 1; i <= hits; i++) {
        sum++
        if (i < hits && file[hit_record[i + 1]] == file[hit_record[i]]) continue
        print query, file[hit_record[i]], sum
        sum = 0
    }
}

function print_matches(query, letters,    start, end, reached, covered, i, size) {
    size = length(letters)
    for (start = end = 0; start < size; start++) {
        reached = end = end > start ? end : start
        while (end < size && find(substr(letters, start + 1, end + 1 - start)) >= often) end++
        if (end == reached || end - start < least) continue
        find(substr(letters, start + 1, end - start))
        if (mode == "mem") print query, start, end, hits
        for (i = 1; mode == "positions" && i <= hits; i++)
            print query, start, end, name[hit_record[i]] ":" hit_strand[i] ":" hit_start[i]
        for (i = start; i < end; i++) covered[i] = 1
    }
    for (start = i = end = 0; i <= size; i++) {
        if (i < size && !(i in covered)) continue
        if (mode == "gap" && i - start >= gap) print query, start, i, size
        start = i + 1
        end += i < size
    }
    if (mode == "cov" && end) print query, size, end
}

BEGIN { OFS = "\t" }
/^>/ {
    name[++all] = substr($1, 2)
    file[all] = FILENAME
    records += FILENAME != ARGV[ARGC - 1]
    next
}
{
    $0 = toupper($0)
    if (dna || both) gsub(/[^ACGT]/, "N")
    text[all] = text[all] $0
}
END {
    for (query = records + 1; query <= all; query++) {
        find(text[query])
        if (mode == "count") print name[query], hits
        else if (mode == "locate") print_bed(name[query], length(text[query]))
        else if (mode == "per-file") print_files(name[query])
        else print_matches(name[query], text[query])
    }
}
