# Draws a folder of rounds or a table of repstat; see lzbwt-plot(7).
usage = 'usage: gnuplot -c lzbwt.gp rounds|lcp|substrings FOLDER|TABLE [svg|png|text] > PICTURE'
picture = ARG1
format = ARGC == 3 ? ARG3 : 'svg'
is_one_of(name, names) = words(name) == 1 && strstrt(' '.names.' ', ' '.name.' ')
if (ARGC < 2 || ARGC > 3 || !is_one_of(picture, 'rounds lcp substrings') || \
    !is_one_of(format, 'svg png text')) {
    exit error usage
}

# The user's name never enters a command, and with ./ before it gnuplot takes it for none.
source = ARG2 eq '-' ? '/dev/stdin' : (ARG2[1:1] eq '/' ? '' : './').ARG2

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
set datafile separator "\n" # whole lines, so that their columns can be counted
set table $figures
plot source using (strcol(1)) with table
unset table
set datafile separator whitespace
columns = picture eq 'rounds' ? 4 : picture eq 'lcp' ? 3 : 2
if (|$figures| == 0 || words($figures[1]) != columns) {
    exit error picture eq 'rounds' ? 'no rounds there; name a folder of lzbwt --rounds' \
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

if (format eq 'svg') { set terminal svg size 800, 500 font 'sans,13' noenhanced background 'white' }
if (format eq 'png') { set terminal pngcairo size 800, 500 font 'sans,11' noenhanced }
if (format eq 'text') { set terminal dumb size 79, 30 noenhanced }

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
