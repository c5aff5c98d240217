# Draws a folder or a log of rounds, a table of repstat or a table of --matrix; see lzbwt-plot(7).
usage = 'usage: gnuplot -c lzbwt.gp rounds|lcp|substrings|matrix FOLDER|LOG|TABLE [svg|png|text] > PICTURE'
picture = ARG1
format = ARGC == 3 ? ARG3 : 'svg'
is_one_of(name, names) = words(name) == 1 && strstrt(' '.names.' ', ' '.name.' ')
if (ARGC < 2 || ARGC > 3 || !is_one_of(picture, 'rounds lcp substrings matrix') || \
    !is_one_of(format, 'svg png text')) {
    exit error usage
}

# With ./ before it, gnuplot does not take the user's name for a command.
source = ARG2 eq '-' ? '/dev/stdin' : (ARG2[1:1] eq '/' ? '' : './').ARG2

escaped(name) = strstrt(name, "'") == 0 ? name : \
    name[1:strstrt(name, "'")]."\\''".escaped(name[strstrt(name, "'") + 1:])
quoted(name) = "'".escaped(name)."'"

# A round that was resumed has no time and no memory.
if (picture eq 'rounds' && (ARG2 eq '-' || system('test ! -f '.quoted(source).' || echo log') ne '')) {
    picture = 'costs'
    source = '< awk ''$2 == "ell" && $3 == "open" { rows = ""; next } \
        NF == 6 && $2 $3 $4 ~ /^[0-9]+$/ { rows = rows $2 " " $3 " " $4 " " $5 + 0 " " $6 + 0 "\n" } \
        END { printf "%s", rows }'' < '.quoted(source)
}
if (picture eq 'rounds') {
    if (system('command -v lzbwt-dump') eq '') { exit error 'lzbwt-dump is not on the PATH' }
    cd source
    source = '< for file in [1-9]*.rlbwt; do \
        ell=${file%.rlbwt}; \
        case $ell in *[!0-9]*) continue ;; esac; \
        { lzbwt-dump --header "$file"; [ ! -e "$ell.sss" ] || lzbwt-dump --header "$ell.sss"; } | \
            awk -v ell="$ell" ''{ of[$1] = $2 } \
                END { if (NR) print ell, of["runs"], of["open"], of["contexts"] + 0 }''; \
    done | sort -n'
}

# gnuplot cuts long lines short, and reads quotes and backslashes in them. So awk rewrites a matrix:
# its counts of queries and files and its largest value, a line for each name, and one for each cell.
if (picture eq 'matrix') {
    source = '< awk -F ''\t'' '' \
        function put(name) { gsub(/\\/, "&&", name); gsub(/"/, "\\042", name); print ">" name } \
        NR == 1 { columns = split($0, header); bad = $1 != "file" || NF < 2; next } \
        { rows[NR] = $0; bad += NF != columns } \
        { for (i = 2; i <= NF; i++) if ($i + 0 > most) most = $i + 0 } \
        END { \
            if (bad || NR < 2) exit; \
            printf "%d %d %f\n", columns - 1, NR - 1, (most ? most : 1); \
            for (i = 2; i <= columns; i++) put(header[i]); \
            for (row = 2; row <= NR; row++) put(substr(rows[row], 1, index(rows[row], "\t") - 1)); \
            for (row = 2; row <= NR; row++) \
                for (i = split(rows[row], cells); i > 1; i--) print i - 1, row - 1, cells[i] \
        }'' < '.quoted(source)
}
set datafile separator "\n" # whole lines, so that their columns can be counted
set table $figures
plot source using (strcol(1)) with table
unset table
set datafile separator whitespace
columns = picture eq 'costs' ? 5 : picture eq 'rounds' ? 4 : picture eq 'substrings' ? 2 : 3
if (|$figures| == 0 || words($figures[1]) != columns) {
    exit error picture eq 'rounds' ? 'no rounds there; name a folder of lzbwt --rounds' \
             : picture eq 'costs' ? 'no table of rounds there; name the log of lzbwt --rounds -v' \
             : picture eq 'matrix' ? 'not the output of --matrix, with a file and a query' \
                                   : 'not the output of repstat --table '.picture
}

# The count is linear between the lines, which these axes bend. So it is sampled densely.
if (picture eq 'substrings') {
    stats $figures using ($2 / $1) nooutput
    set print $curve
    next = 1.0; before = 0.0; count_before = 0.0
    do for [line = 1:STATS_records] {
        length = real(word($figures[line], 1)); count = real(word($figures[line], 2))
        while (next < length) {
            print next, count_before + (count - count_before) * (next - before) / (length - before)
            next = floor(next * 1.05) + 1.0
        }
        if (line == STATS_index_max + 1 || line == STATS_records) { print length, count }
        before = length; count_before = count
    }
    unset print
}

if (picture eq 'costs') { stats $figures using 5 nooutput; most_memory = STATS_max }

width = 800; height = 500; text_width = 79; text_height = 30
if (picture eq 'matrix') {
    queries = int(word($figures[1], 1)); files = int(word($figures[1], 2))
    most = real(word($figures[1], 3))
    array names[queries + files]
    do for [i = 1:|names|] { line = $figures[i + 1]; names[i] = line[strstrt(line, '>') + 1:] }
    shows_values = queries <= 30
    width = 400 + queries * (shows_values ? 60 : 18); height = 200 + files * 22
    text_width = 45 + 10 * queries; text_height = 6 + 2 * files
}

if (format eq 'svg') {
    set terminal svg size width, height font 'sans,13' noenhanced background 'white'
}
if (format eq 'png') { set terminal pngcairo size width, height font 'sans,11' noenhanced }
if (format eq 'text') { set terminal dumb size text_width, text_height noenhanced }

if (picture eq 'matrix') {
    unset key
    set xrange [0.5:queries + 0.5]
    set yrange [files + 0.5:0.5]
    set cbrange [0:most]
    set palette defined (0 'white', 1 '#4a98d0')
    set xtics scale 0
    set ytics scale 0
    if (format eq 'text') { unset colorbox } else { set xtics rotate by 90 right }
    plot names every ::0::queries - 1 using 1:(NaN):xticlabels(names[int($1)]), \
         names every ::queries using (NaN):($1 - queries):yticlabels(names[int($1)]), \
         for [once = 1:format ne 'text'] $figures skip 1 + |names| \
             using 1:2:(0.5):(0.5):(strcol(3) eq 'NA' ? 0 : $3) \
             with boxxyerror fillstyle solid border linecolor 'gray' fillcolor palette, \
         $figures skip 1 + |names| \
             using 1:2:(shows_values || format eq 'text' || strcol(3) eq 'NA' ? strcol(3) : '') with labels
    exit
}

set logscale x 2
set logscale y 10
set format x '2^%L'
set format y '%g'
set yrange [0.5:*]
set key below
set style data linespoints
set for [line = 1:3] linetype line linewidth 2 pointtype 7 pointsize 0.6
if (format ne 'text') { set grid }
shown(count) = count > 0 ? count : NaN

if (picture eq 'rounds') {
    set title 'The doubling rounds'
    set xlabel 'ell'
    set xrange [8:*]
    plot $figures using 1:2 title 'runs', \
         '' using 1:(shown($3)) title 'open runs', \
         '' using 1:(shown($4)) title 'contexts'
}
if (picture eq 'costs') {
    set multiplot layout 2, 1 title 'The doubling rounds'
    set key above
    set lmargin 9; set rmargin 7
    set xrange [8:*]
    plot $figures using 1:2 title 'open runs', '' using 1:(shown($3)) title 'contexts'
    unset logscale y
    set xlabel 'ell'
    set yrange [0:*]; set y2range [0:*]
    set ytics nomirror; set y2tics
    if (most_memory == 0) { set yrange [0:1]; set y2range [0:1] }
    plot $figures using 1:4 title 'seconds', '' using 1:5 axes x1y2 title 'MB (right)'
    unset multiplot
}
if (picture eq 'lcp') {
    set title 'Irreducible LCP values'
    set xlabel 'from this value to below its double (0 stands at 2^-1)'
    set xrange [0.25:*]
    plot $figures using ($1 > 0 ? $1 : 0.5):(shown($2)) title 'number', \
         '' using ($1 > 0 ? $1 : 0.5):(shown($3)) title 'sum'
}
if (picture eq 'substrings') {
    set title 'Distinct substrings'
    set xlabel 'length'
    set xrange [0.5:*]
    plot $curve using 1:2 with lines title 'substrings', \
         '' using 1:($2 / $1) with lines title 'substrings / length (the peak is delta)'
}
