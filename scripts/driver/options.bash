# The command line.

readonly VERSION=@VERSION@
readonly MAX_JOBS=4096 MAX_SEED=18446744073709551615

# lzparse's own options, in the notation of getopt(1).
readonly PARSE_OPTIONS=fasta,lines,dna,both-strands,keep-case,raw,greedy,from:

inputs=()
parse_options=()
stage_options=()
sample_options=()
output=''
folder=''
method=auto
seed=0
job_limit=''

print_help() {
    cat << 'END'
usage: lzbwt [OPTION]... [FILE]...

Build the run-length BWT (.rlbwt) of the concatenated files: texts, parses or grammars.

      --method NAME       induce, sort (for little repetition) or auto (default)
      --rounds DIR        work in doubling rounds; keep their files in DIR, and resume from them
      --samples           also the suffix array at both ends of each run
      --seed N            vary the random choices of the rounds (default 0)
  -j, --jobs N            run up to N threads, or stages of the rounds, at once (default: the cores)
      --fasta             a collection of the FASTA or FASTQ sequences, in upper case
      --lines             a collection of the lines
      --dna               as ropebwt3: any letter but ACGT is N, which sorts after T
      --both-strands      --dna, and each record's reverse complement after it
      --keep-case         with --fasta: keep lower case
      --raw               the bytes exactly: do not undo gzip or zstd
      --greedy            the exact LZ77 parse
      --from LAYOUT       import a parse: u64, u40, u32, triples32 or text
  -o, --output FILE       write to FILE, whole or not at all
  -q, --quiet             no hints and no progress
  -v, --verbose           log phases, counts, time and peak memory
  -h, --help              print this help
      --version           print the version

No file, or -, is standard input. See lzbwt(1).
END
}

print_version() {
    echo "lzbwt $VERSION"
}

print_and_exit() {
    "$1" 2> /dev/null || fail "standard output: cannot write"
    exit 0
}

# Sets the variable $1 to the argument $3 of option $2, a number from $4 (0 or 1) to $5.
# It compares digits, since a seed can exceed the shell's integers.
read_number() {
    if [[ $3 =~ ^0*([0-9]+)$ ]]; then
        local digits=${BASH_REMATCH[1]}
        if [[ $digits != 0 || $4 == 0 ]] &&
            [[ ${#digits} -lt ${#5} || (${#digits} -eq ${#5} && ! $digits > $5) ]]; then
            printf -v "$1" %s "$digits"
            return
        fi
    fi
    fail_usage "$2 takes a whole number from $4 to $5, not '$3'"
}

read_method() {
    [[ $1 =~ ^(auto|induce|sort)$ ]] || fail_usage "--method takes auto, induce or sort, not '$1'"
    method=$1
}

check_operands() {
    local input dashes=0
    for input in "${inputs[@]}"; do
        [[ $input != - ]] || ((++dashes == 1)) ||
            fail_usage "only one operand may be -, standard input"
    done
}

read_options() {
    local words
    if ! words=$(LC_ALL=C getopt -n lzbwt -o j:o:qvh \
        -l "method:,rounds:,samples,jobs:,seed:,output:,quiet,verbose,help,version,$PARSE_OPTIONS" -- "$@" 2>&1); then
        words=${words%%$'\n'*}
        fail_usage "${words#lzbwt: }"
    fi
    eval "set -- $words" # getopt has quoted each word
    for (( ; ; )); do
        [[ $1 =~ ^(--rounds|--output|-o)$ && ! $2 ]] && fail_usage "$1 needs a name, not ''"
        case $1 in
            --method) read_method "$2" && shift ;;
            --rounds) folder=$2 && shift ;;
            --samples) sample_options=(--samples) ;;
            -j | --jobs) read_number job_limit -j "$2" 1 "$MAX_JOBS" && shift ;;
            --seed) read_number seed --seed "$2" 0 "$MAX_SEED" && shift ;;
            -o | --output) output=$2 && shift ;;
            -q | --quiet) verbosity=quiet stage_options=(-q) ;;
            -v | --verbose) [[ $verbosity == quiet ]] || verbosity=verbose stage_options=(-v) ;;
            -h | --help) print_and_exit print_help ;;
            --version) print_and_exit print_version ;;
            --) break ;;
            *)
                parse_options+=("$1")
                [[ ,$PARSE_OPTIONS == *,"${1#--}":* ]] && parse_options+=("$2") && shift
                ;;
        esac
        shift
    done
    shift
    inputs=("${@--}")
    check_operands
    [[ $folder && $method != auto ]] && fail_usage "--rounds is a method of its own; drop --method"
    [[ $output == - ]] && output=''
    [[ $folder == -* ]] && folder=./$folder
    [[ $job_limit ]] && parse_options+=(-j "$job_limit")
    [[ $job_limit ]] || job_limit=$(nproc)
}
