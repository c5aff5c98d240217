# For lzbwt.smk: a mapped index for each group of genomes, and the merged answer to the queries.

from typing import NamedTuple

LONGEST_GROUP: int = 100  # Snakemake keeps its records under longer names than the files' own


class Group(NamedTuple):
    name: str
    files: list[str]


def read_groups() -> dict[str, Group]:
    """By the stems of their files, in the order in which the list first has them."""
    source = str(config["groups"])
    groups: dict[str, Group] = {}
    homes: dict[str, str] = {}
    for number, line in enumerate(read_lines("groups"), 1):
        if not line:
            continue
        place = "%s: line %d" % (source, number)
        name, _, file = line.removeprefix("\ufeff").partition("\t")
        if not name or not file or file == "-":
            raise WorkflowError("%s: expected a group, a tab and a file" % place)
        if len(name) > LONGEST_GROUP:
            raise WorkflowError("%s: a group's name may have %d letters" % (place, LONGEST_GROUP))
        stem = re.sub(r"[^A-Za-z0-9._+-]", "_", name)
        group = groups.setdefault(stem, Group(name, []))
        if group.name != name:
            raise WorkflowError(
                "%s: '%s' and '%s' would both make %s.rlx" % (place, group.name, name, stem)
            )
        if homes.setdefault(file, name) != name:
            raise WorkflowError("%s: %s is in the group '%s' already" % (place, file, homes[file]))
        if not IS_SUBMITTED:  # or each job would look at the files of all groups
            check_input(file, source)
        group.files.append(file)
    return groups


def refuse_lists(key: str) -> None:
    """Their files would not be watched, and every job would read them. Options may be shortened."""
    for word in read_words(key):
        option = word.partition("=")[0]
        if len(option) > 2 and any(o.startswith(option) for o in ("--files-from", "--labels-from")):
            raise WorkflowError("%s: %s does not go with groups" % (key, option))


def check_reading() -> None:
    refuse_lists("options")
    for before, word in zip(["", *GIVEN], GIVEN):
        if os.path.isfile(word) and before != "--drop":
            raise WorkflowError("options: every group would get %s; put it in the list" % word)
    if QUERIES and "--join" in GIVEN:
        raise WorkflowError("with --join a match may run from one group into the next")


def read_queries() -> list[str]:
    given = config.get("queries") or []
    names = list(map(str, given if isinstance(given, list) else [given]))
    if not names and config.keys() & {"queries", "search", "align"}:
        raise WorkflowError("give queries=FILE, where FILE has the queries")
    for name in names:
        check_input(name, "the setting 'queries'")
    return [os.path.abspath(name) if name == "-" else name for name in names]


def read_search() -> list[str]:
    """The program says which options it cannot merge, and does so before any index is built."""
    if "search" in config and "align" in config:
        raise WorkflowError("give search or align, not both")
    key = "align" if "align" in config else "search"
    refuse_lists(key)
    command = ["rlbwt-" + key, "--partial", *read_words(key)]
    try:
        trial = subprocess.run([*command, "--", os.devnull, os.devnull], capture_output=True)
    except OSError as error:
        raise WorkflowError("%s: %s; put the tools on PATH" % (command[0], error.strerror)) from None
    if trial.returncode == 2:
        raise WorkflowError(os.fsdecode(trial.stderr).splitlines()[0])
    return command


def files_of(wildcards: Wildcards) -> list[str]:
    return GROUPS[wildcards.group].files


GROUPS: dict[str, Group] = read_groups()
QUERIES: list[str] = read_queries()
SEARCH: list[str] = read_search() if QUERIES else []
check_reading()

INDEXES: list[str] = ["lzbwt/groups/%s.rlx" % stem for stem in GROUPS]
RESULT: list[str] = [*INDEXES, "lzbwt/answer.tsv", "lzbwt/answer.complete"] if QUERIES else INDEXES


wildcard_constraints:
    group=r"[^/]+",


# The names go through the shell's own printf, since a program's arguments are limited in size.
rule index:
    output: "lzbwt/groups/{group}.rlx"
    params:
        files=lambda wildcards: shlex.join(files_of(wildcards)),
        options=lambda wildcards: shlex.join(["--mapped", *GIVEN]),
        stamp=lambda wildcards: stamp(files_of(wildcards)),
    threads: 16
    resources: mem_mb=lambda wildcards, attempt: memory(3 * text_mb(files_of(wildcards)), attempt)
    shell:
        "printf '%s\\n' {params.files} | "
        "lzbwt" + LIMITS + "--files-from - -o {output} {params.options}"


if QUERIES:

    localrules: complete

    # Or it would vouch for the answer to earlier queries.
    onerror:
        Path("lzbwt/answer.complete").unlink(missing_ok=True)

    rule search:
        input: "lzbwt/groups/{group}.rlx"
        output: "lzbwt/groups/{group}.partial"
        params:
            command=lambda wildcards: shlex.join(SEARCH),
            queries=lambda wildcards: shlex.join(QUERIES),
            stamp=lambda wildcards: stamp(QUERIES),
        threads: 16
        resources: mem_mb=lambda wildcards, input, attempt: memory(input.size_mb, attempt)
        shell: "{params.command} -j {threads} -o {output} -- {input} {params.queries}"

    # Snakemake compares the inputs as a set, so their order is a parameter.
    # After leaving out a query, rlbwt-gather fails but has written the answer, which must stay.
    rule gather:
        input: ["lzbwt/groups/%s.partial" % stem for stem in GROUPS]
        output:
            answer="lzbwt/answer.tsv",
            left_out="lzbwt/left-out.txt",
        params: order=" ".join(GROUPS)
        resources: mem_mb=lambda wildcards, attempt: memory(len(GROUPS) / 4, attempt)
        shell:
            "printf 'lzbwt/groups/%s.partial\\n' {params.order} | "
            "rlbwt-gather --files-from - -o {output.answer} 2> {output.left_out} || "
            "test -e {output.answer} || (cat {output.left_out} >&2 && false)"

    rule complete:
        input: "lzbwt/left-out.txt"
        output: "lzbwt/answer.complete"
        shell: "cat {input} >&2 && test ! -s {input} && touch {output}"
