# For lzbwt.smk: the BWT of all parts, by induced sorting or in rounds.

from typing import NamedTuple, Optional

from snakemake.exceptions import IncompleteCheckpointException
from snakemake.io import checkpoint_target

MAX_NAME_BYTES: int = 100000  # of a batch, since a command's text is limited to 128 KiB
NAME_OPTIONS: tuple[str, ...] = ("--names", "--index", "--mapped")
SAMPLE_OPTIONS: dict[str, str] = {  # what each becomes for bwtinduce
    "--samples": "--samples",
    "--thresholds": "--thresholds",
    "--index": "--samples",
    "--mapped": "--mapped",
}


class Step(NamedTuple):
    command: str
    inputs: list[str]


def read_schedule() -> dict[str, Step]:
    """Every file that the rounds can make, in their order."""
    try:
        lines = subprocess.check_output(["lzbwt", "--schedule"], text=True).splitlines()
    except OSError as error:
        raise WorkflowError("lzbwt: %s; put the tools on PATH" % error.strerror) from None
    rows = (line.split("\t") for line in lines)
    return {
        "lzbwt/" + file: Step(command, ["lzbwt/" + name for name in inputs.split()])
        for file, command, inputs in rows
    }


def read_parts() -> list[str]:
    names = [line for line in read_lines("parts") if line]
    for name in names:
        check_input(name, config["parts"])
    if NAMING:  # the result keeps them as they are given; only - would be standard input
        return ["./-" if name == "-" else name for name in names]
    return [os.path.realpath(name) for name in names]


def check_strands(first: str) -> None:
    """lzbwt gives all parts the strands of a first .rlx, but here each job sees only its own."""
    if not (first.endswith(".rlx") and is_parsed(first)):
        return
    header = subprocess.run(["lzbwt-dump", "--peek", "--", first], stdout=subprocess.PIPE).stdout
    if b"\nstrands\t2\n" in header and "--both-strands" not in OPTIONS:
        raise WorkflowError("%s: has both strands; add --both-strands to the options" % first)


def is_parsed(part: str) -> bool:
    """Such a part cannot follow a text in one job, and of the options takes only names and strands."""
    is_foreign = any(option.startswith(("--from", "--raw")) for option in OPTIONS)
    return part.endswith((".lz", ".slp", ".rlbwt", ".rlx")) and not is_foreign


def cut_into_batches(parts: list[str], most_bytes: int) -> list[list[str]]:
    """From the left, so a part that is added to the end changes only the last batch."""
    batches: list[list[str]] = []
    size, name_bytes = 0, 0
    for part in parts:
        own_size, own_name = os.path.getsize(part), len(os.fsencode(shlex.quote(part))) + 1
        size, name_bytes = size + own_size, name_bytes + own_name
        if not batches or is_parsed(part) or size >= most_bytes or name_bytes > MAX_NAME_BYTES:
            batches.append([])
            size, name_bytes = own_size, own_name
        batches[-1].append(part)
        size += most_bytes if is_parsed(part) else 0
    return batches


def tree_of_joins(batches: int, fan_in: int) -> list[list[str]]:
    """The parses on each level: first those of the batches, last the one of the whole text."""
    levels = [["lzbwt/parts/%d.lz" % (i + 1) for i in range(batches)]]
    while len(levels[-1]) > 1:
        count = -(-len(levels[-1]) // fan_in)
        levels.append(["lzbwt/joined/%d.%d.lz" % (len(levels), i + 1) for i in range(count)])
    return levels


NAMING: list[str] = [word for word in GIVEN if word in NAME_OPTIONS]
SAMPLING: str = " ".join(SAMPLE_OPTIONS[word] for word in GIVEN if word in SAMPLE_OPTIONS)
OPTIONS: list[str] = [
    "--index" if word == "--mapped" else word
    for word in GIVEN
    if word in NAMING or word not in SAMPLE_OPTIONS
]
PARSED_OPTIONS: list[str] = [word for word in OPTIONS if word in (*NAME_OPTIONS, "--both-strands")]
RESULT: str = "lzbwt/text.rlx" if "--mapped" in GIVEN else "lzbwt/text.rlbwt"
IN_ROUNDS: bool = any(key in config for key in ROUND_SETTINGS)
BATCH_BYTES: int = MB * read_number("batch", 0 if IN_ROUNDS else 1000, 0, 1000000000)
BATCHES: list[list[str]] = cut_into_batches(read_parts(), BATCH_BYTES)
FAN_IN: int = read_number("fan_in", 16, 2, 1000)
LEVELS: list[list[str]] = tree_of_joins(len(BATCHES), FAN_IN)
SHARDS: int = read_number("shards", 1, 1, 1000000)
SETS: Optional[int] = read_number("sets", 0, 0, 64) if "sets" in config else None
SEED: int = read_number("seed", 0, 0, (1 << 64) - 1)
check_strands(BATCHES[0][0])

STEPS: dict[str, Step] = read_schedule()
BASE, *MERGED = (file for file in STEPS if file.endswith(".rlbwt"))
BUILT_SETS: list[str] = [file for file, step in STEPS.items() if "--rounds" in step.command]


def batch(wildcards: Wildcards) -> list[str]:
    return BATCHES[int(wildcards.batch) - 1]


def batch_arguments(wildcards: Wildcards) -> str:
    parts = batch(wildcards)
    return shlex.join([*(PARSED_OPTIONS if is_parsed(parts[0]) else OPTIONS), "--", *parts])


def children(wildcards: Wildcards) -> list[str]:
    end = int(wildcards.node) * FAN_IN
    return LEVELS[int(wildcards.level) - 1][end - FAN_IN : end]


def memory_for_parses(wildcards: Wildcards, input: Any, attempt: int) -> int:
    return memory(32 * input.size_mb, attempt)


def step_of(suffix: str, wildcards: Wildcards) -> Step:
    return STEPS["lzbwt/%s.%s" % (wildcards.ell, suffix)]


def inputs_of_set(wildcards: Wildcards) -> list[str]:
    """A set that does without the runs is larger, but need not wait. The first always has them."""
    inputs = step_of("sss", wildcards).inputs
    return inputs[:1] if SETS and inputs[1] in MERGED else inputs


def group_of_sets(wildcards: Wildcards) -> list[str]:
    """The set of this round and its neighbours, to be made side by side."""
    if not SETS:
        return []
    own = sum(int(Path(file).stem) < int(wildcards.ell) for file in BUILT_SETS) - 1
    first = own // SETS * SETS
    return BUILT_SETS[first : first + SETS]


def is_finished(path: str) -> bool:
    header = subprocess.check_output(["lzbwt-dump", "--peek", path], text=True)
    return not any(line.startswith("ell\t") for line in header.splitlines())


def made_by(step: Any, **wildcards: str) -> str:
    """At a file that is not made yet, the exception has Snakemake make it and ask again.
    Snakemake 8 does not raise it for a file that is not yet in its plan."""
    path = step.get(**wildcards).output[0]
    if not os.path.exists(path):
        raise IncompleteCheckpointException(step.rule, checkpoint_target(path))
    return path


def finished_round(wildcards: Wildcards) -> str:
    path = made_by(checkpoints.base)
    for file in MERGED:
        if is_finished(path):
            break
        path = made_by(checkpoints.merge, ell=Path(file).stem)
    return path


wildcard_constraints:
    batch=r"\d+",
    ell=r"\d+",
    level=r"\d+",
    node=r"\d+",
    shard=r"\d+",


SHARDING: str = " -j {threads} --shard {wildcards.shard}/%d " % SHARDS
SHARD_FILE: str = "lzbwt/{ell}.{shard}of%d.patch" % SHARDS

if IN_ROUNDS and not SAMPLING:

    localrules: result

    rule result:
        input: finished_round
        output: "lzbwt/text.rlbwt"
        shell: "cp {input} {output}.new && mv {output}.new {output}"

else:

    # The rounds yield no samples, so after them those are induced from the grammar.
    rule induce:
        input: ["lzbwt/text.slp", finished_round] if IN_ROUNDS else LEVELS[-1]
        output: RESULT
        params: options=SAMPLING
        threads: 16
        resources: mem_mb=memory_for_parses
        shell: "bwtinduce" + LIMITS + "{params.options} -o {output} {input[0]}"


rule parse:
    output: "lzbwt/parts/{batch}.lz"
    params:
        arguments=batch_arguments,
        stamp=lambda wildcards: stamp(batch(wildcards)),
    threads: 4
    resources: mem_mb=lambda wildcards, attempt: memory(3 * text_mb(batch(wildcards)), attempt)
    shell: "lzparse" + LIMITS + "-o {output} {params.arguments}"


rule join:
    input: children
    output: "lzbwt/joined/{level}.{node}.lz"
    threads: 4
    resources: mem_mb=memory_for_parses
    shell: "lzparse" + LIMITS + "-o {output} {input}"


# Here and in `merge` the shell counts the files out, since a command's text is limited to 128 KiB.
rule grammar:
    input: LEVELS[0]
    output: "lzbwt/text.slp"
    params:
        parts=len(BATCHES),
        seed=str(SEED),
    shell: "mkslp --seed {params.seed} -o {output} lzbwt/parts/{{1..{params.parts}}}.lz"


# The rounds of an earlier text must go, or finished_round() would believe them.
checkpoint base:
    input: STEPS[BASE].inputs
    output: BASE
    params: command=STEPS[BASE].command
    shell: "rm -f {RESULT} {MERGED} && {params.command} -j {threads} -o {output} {input}"


rule sync_set:
    input: inputs_of_set
    output: "lzbwt/{ell}.sss"
    params: command=lambda wildcards: step_of("sss", wildcards).command
    shell: "{params.command} --trusted -j {threads} -o {output} {input}"


if SETS != 0:

    rule shard:
        input: lambda wildcards: step_of("patch", wildcards).inputs
        output: SHARD_FILE
        params: command=lambda wildcards: step_of("patch", wildcards).command
        shell: "{params.command}" + SHARDING + "-o {output} {input}"

else:

    # The set is a patch's last input, and here comes from a pipe.
    rule shard:
        input: lambda wildcards: step_of("patch", wildcards).inputs[:-1]
        output: SHARD_FILE
        params:
            command=lambda wildcards: step_of("patch", wildcards).command,
            set=lambda wildcards: "mksss -l %d" % (int(wildcards.ell) // 2),
        shell:
            "{params.set} --trusted" + SHARDING + "{input} | "
            "{params.command}" + SHARDING + "-o {output} {input} -"


# A `ruleorder` would not keep the first file from this rule in a submitted job, which sees no other.
checkpoint merge:
    input:
        runs=lambda wildcards: step_of("rlbwt", wildcards).inputs[0],
        patches=["lzbwt/{ell}.%dof%d.patch" % (shard, SHARDS) for shard in range(1, SHARDS + 1)],
        sets=group_of_sets,
    output: "lzbwt/{ell}.rlbwt"
    params: command=lambda wildcards: step_of("rlbwt", wildcards).command
    wildcard_constraints:
        ell=r"(?!%s\.)\d+" % Path(BASE).stem,
    shell: "{params.command} -o {output} {input.runs} lzbwt/{wildcards.ell}.{{1..{SHARDS}}}of{SHARDS}.patch"
