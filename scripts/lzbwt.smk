# The doubling rounds as Snakemake jobs; see lzbwt-workflow(7).
#
#     ls genomes/*.fa.gz > parts.txt
#     snakemake -s lzbwt.smk --cores all --config parts=parts.txt options='--fasta --dna'
#
# The result is lzbwt/text.rlbwt. The tools are those on PATH, or else those installed with this file.

import os
import shlex
import subprocess
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.io import Wildcards

FIRST_ELL: int = 16
MAX_ELL: int = 1 << 60
SETTINGS: tuple[str, ...] = ("parts", "options", "shards", "sets", "seed")


def read_number(key: str, default: int, least: int, most: int) -> int:
    text = str(config.get(key, default))
    if not text.isdecimal() or not least <= int(text) <= most:
        raise WorkflowError(f"{key} takes a whole number from {least} to {most}, not '{text}'")
    return int(text)


def read_parts() -> list[str]:
    """The names come from a file, since Snakemake reads its command line as YAML."""
    if not config.get("parts"):
        raise WorkflowError("give --config parts=FILE, where FILE names the inputs, one a line")
    try:
        lines = Path(str(config["parts"])).read_bytes().splitlines()
    except OSError as error:
        raise WorkflowError(f"{error.filename}: {error.strerror}") from None
    names = [os.fsdecode(line) for line in lines if line]
    if not names:
        raise WorkflowError(f"{config['parts']}: names no input")
    for name in names:
        if not os.path.isfile(name):
            raise WorkflowError(f"{name}: not a file, but {config['parts']} names it")
    return [os.path.realpath(name) for name in names]


def read_options() -> list[str]:
    options = config.get("options") or []
    return list(map(str, options)) if isinstance(options, list) else shlex.split(str(options))


# A misspelt `options` would otherwise give the BWT of another text.
for key in sorted(config.keys() - SETTINGS):
    raise WorkflowError(f"no setting '{key}'; there are {', '.join(SETTINGS)}")

PARTS: list[str] = read_parts()
OPTIONS: list[str] = read_options()
SHARDS: int = read_number("shards", 1, 1, 1000000)
SETS: int = read_number("sets", 4, 1, 64)
SEED: int = read_number("seed", 0, 0, (1 << 64) - 1)

os.environ["PATH"] += os.pathsep + os.path.abspath(f"{workflow.current_basedir}/../../bin")


def part(wildcards: Wildcards) -> str:
    return PARTS[int(wildcards.part) - 1]


def part_stamp(wildcards: Wildcards) -> str:
    status = os.stat(part(wildcards))
    return f"{status.st_size} bytes, changed at {status.st_mtime_ns}"


def of_last_round(suffix: str, wildcards: Wildcards) -> str:
    return f"lzbwt/{int(wildcards.ell) // 2}.{suffix}"


def batch_of_sets(wildcards: Wildcards) -> list[str]:
    """The sets of this round and its neighbours. They need only the grammar, so run side by side."""
    number = (int(wildcards.ell) // (2 * FIRST_ELL)).bit_length() - 1
    ells = [FIRST_ELL << (number - number % SETS + i) for i in range(SETS)]
    return [f"lzbwt/{ell}.sss" for ell in ells if ell <= MAX_ELL]


def is_finished(path: str) -> bool:
    header = subprocess.check_output(["lzbwt-dump", "--peek", path], text=True)
    return not any(line.startswith("ell\t") for line in header.splitlines())


def finished_round(wildcards: Wildcards) -> str:
    """At a file that is not made yet, get() has Snakemake make it and ask again."""
    ell, path = FIRST_ELL, checkpoints.base.get().output[0]
    while not is_finished(path):
        ell *= 2
        path = checkpoints.merge.get(ell=ell).output[0]
    return path


localrules: result


wildcard_constraints:
    ell=r"\d+",
    part=r"\d+",
    shard=r"\d+",


rule result:
    input: finished_round
    output: "lzbwt/text.rlbwt"
    shell: "cp {input} {output}.new && mv {output}.new {output}"


# A part is watched by its stamp, and is no `input`: Snakemake takes braces in such a name for
# wildcards, and on a cluster lets a shell expand it.
rule parse:
    output: "lzbwt/parts/{part}.lz"
    params:
        arguments=lambda wildcards: shlex.join([*OPTIONS, "--", part(wildcards)]),
        stamp=part_stamp,
    threads: 2
    shell: "lzparse -j {threads} -o {output} {params.arguments}"


# Here and in `merge` the shell counts the files out, since a command's text is limited to 128 KiB.
rule grammar:
    input: expand("lzbwt/parts/{part}.lz", part=range(1, len(PARTS) + 1))
    output: "lzbwt/text.slp"
    params:
        parts=len(PARTS),
        seed=str(SEED),
    shell: "mkslp --seed {params.seed} -o {output} lzbwt/parts/{{1..{params.parts}}}.lz"


# The rounds of an earlier text must go, or finished_round() would believe them.
checkpoint base:
    input: "lzbwt/text.slp"
    output: f"lzbwt/{FIRST_ELL}.rlbwt"
    shell: "rm -f lzbwt/*.rlbwt && bwtround --base -l {FIRST_ELL} -o {output} {input}"


rule sync_set:
    input: "lzbwt/text.slp"
    output: "lzbwt/{ell}.sss"
    shell: "mksss -l {wildcards.ell} -o {output} {input}"


rule shard:
    input:
        "lzbwt/text.slp",
        lambda wildcards: of_last_round("rlbwt", wildcards),
        lambda wildcards: of_last_round("sss", wildcards),
    output: f"lzbwt/{{ell}}.{{shard}}of{SHARDS}.patch"
    shell: "bwtround --shard {wildcards.shard}/{SHARDS} -o {output} {input}"


# A `ruleorder` would not keep the first file from this rule in a submitted job, which sees no other.
checkpoint merge:
    input:
        runs=lambda wildcards: of_last_round("rlbwt", wildcards),
        patches=[f"lzbwt/{{ell}}.{shard}of{SHARDS}.patch" for shard in range(1, SHARDS + 1)],
        sets=batch_of_sets,
    output: "lzbwt/{ell}.rlbwt"
    wildcard_constraints:
        ell=rf"(?!{FIRST_ELL}\.)\d+",
    shell: "rlbwt-merge -o {output} {input.runs} lzbwt/{wildcards.ell}.{{1..{SHARDS}}}of{SHARDS}.patch"
