# One-line messages and the status line, in the forms of common/base/message.c.

verbosity=normal
messages=2 # the descriptor of the user's standard error
status_shown=''
began=${EPOCHREALTIME//[!0-9]/}
largest_peak=0

# bash announces a child that was killed; the driver has its own words for that.
silence_shell() {
    exec {messages}>&2 2> /dev/null
}

shows_progress() {
    [[ $verbosity != quiet && -t $messages ]]
}

# A line that wrapped could not be redrawn, so wrapping is off while it is written.
show_status() {
    printf '\r\033[?7llzbwt: %s, %d s\033[K\033[?7h' "$1" "$SECONDS" >&"$messages"
    status_shown=yes
}

clear_status() {
    [[ $status_shown ]] && printf '\r\033[K' >&"$messages"
    status_shown=''
}

say() {
    local LC_ALL=C line=$1 escape
    while [[ $line =~ [[:cntrl:]] ]]; do
        printf -v escape '\\x%02x' "'${BASH_REMATCH[0]}"
        line=${line//"${BASH_REMATCH[0]}"/"$escape"}
    done
    relay "lzbwt: $line"
}

# Passes on the lines $1 of a stage.
relay() {
    [[ $1 ]] || return 0
    clear_status
    printf '%s\n' "$1" >&"$messages"
    if [[ $1 =~ peak\ memory\ ([0-9]+) ]] && ((BASH_REMATCH[1] >= largest_peak)); then
        largest_peak=$((BASH_REMATCH[1] + 1))
    fi
}

fail() {
    say "$1"
    exit 1
}

fail_usage() {
    say "$1; try lzbwt --help"
    exit 2
}

hint() {
    [[ $verbosity == quiet ]] || say "$1"
}

report() {
    [[ $verbosity != verbose ]] || say "$1"
}

report_totals() {
    local hundredths=$(((${EPOCHREALTIME//[!0-9]/} - began) / 10000)) seconds
    printf -v seconds '%d.%02d' $((hundredths / 100)) $((hundredths % 100))
    report "done in $seconds s, peak memory $largest_peak MB in the largest stage"
}

# Runs a command that changes the file $1, and fails with the system's cause if it does.
attempt() {
    local subject=$1 complaint
    shift
    complaint=$("$@" 2>&1) || fail "$subject: cannot write: ${complaint##*: }"
}
