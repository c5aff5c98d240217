# Draws the steps of work a phrase from two tables of count-work, one of many lengths and one of many
# numbers of phrases:
#     gnuplot -c scripts/bench/work.gp lengths.tsv phrases.tsv > work.svg
path(name) = (name[1:1] eq '/' ? '' : './').name # so that no name is taken for a command
lengths = path(ARG1)
phrases = path(ARG2)
set datafile separator tab

families = 'fibonacci thue-morse lower-bound lower-bound-wide nested roots phases chain suffixes stairs stubborn'
colors = '#0072b2 #56b4e9 #009e73 #7fc97f #e69f00 #b8860b #8c564b #cc79a7 #6a3d9a #777777 #d7191c'
do for [i = 1:words(families)] { set linetype i linecolor rgb word(colors, i) pointtype 7 pointsize 0.35 }
stages = 'mkslp base mksss anchored periodic rlbwt-merge total'
steps(family, stage) = strcol(1) eq family && column(stage) > 0 ? column(stage) : NaN

set terminal svg size 900, 190 * words(stages) + 90 font 'sans,12' noenhanced background 'white'
set multiplot layout words(stages), 2 margins 0.13, 0.98, 0.04, 0.94 spacing 0.09, 0.035
set border 3
set tics nomirror
unset mytics
set key at screen 0.53, 0.995 center top vertical maxrows 3 samplen 2
do for [stage in stages] {
    unset logscale
    stats [*:*] [*:*] phrases using (steps('bound', stage)) nooutput
    bound = STATS_max
    set logscale y
    set yrange [bound / 3e4:bound * 2]
    set ylabel stage
    set xlabel stage eq 'total' ? 'log n' : ''
    plot [18:59] for [i = 1:words(families)] lengths using 'log_n':(steps(word(families, i), stage)) \
             with linespoints linetype i title word(families, i), \
         lengths using 'log_n':(steps('bound', stage)) with lines dashtype 2 linecolor 'black' title 'bound'
    unset key
    unset ylabel
    set logscale x
    set xlabel stage eq 'total' ? 'z, at n = 2^58' : ''
    plot [10:3e5] for [i = 1:words(families)] phrases using 'z':(steps(word(families, i), stage)) \
             with linespoints linetype i, \
         '+' using 1:(bound) with lines dashtype 2 linecolor 'black'
}
unset multiplot
