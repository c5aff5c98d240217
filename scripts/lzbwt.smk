# The stages as Snakemake jobs; see lzbwt-workflow(7).
#
#     ls genomes/*.fa.gz > parts.txt
#     snakemake -s lzbwt.smk --cores all --config parts=parts.txt options='--fasta --dna'
#
# The result is lzbwt/text.rlbwt. The tools are those on PATH, or else those installed with this file.
# This file reads the settings, and the two that it includes have the rules.
# There are no f-strings here, since Snakemake 7 garbles them on Python 3.12 and later.

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any, Protocol

from snakemake.exceptions import WorkflowError

MB: int = 1000000
LEAST_MEMORY: int = 2000  # in MB; a tenth is left for the Snakemake that runs in a submitted job
ROUND_SETTINGS: tuple[str, ...] = ("shards", "sets", "seed")
PART_SETTINGS: tuple[str, ...] = ("parts", "batch", "fan_in", *ROUND_SETTINGS)
GROUP_SETTINGS: tuple[str, ...] = ("groups", "queries", "search", "align")
SETTINGS: tuple[str, ...] = ("options", *PART_SETTINGS, *GROUP_SETTINGS)
IS_SUBMITTED: bool = "--target-jobs" in sys.argv  # this is the Snakemake within a job
OWN_FILES: str = (
    r"(text|\d[\d.of]*)\.(rlbwt|slp|sss|patch)(\.new)?|text\.rlx|(parts|joined)/[\d.]+\.lz"
    r"|groups/[^/]+\.(rlx|partial)|answer\.(tsv|complete)|left-out\.txt"
)


class Wildcards(Protocol):
    """Snakemake's own class moves from version to version."""

    batch: str
    ell: str
    group: str
    level: str
    node: str


def check_settings() -> None:
    """A misspelt `options` would otherwise give the BWT of another text."""
    for key in sorted(config.keys() - SETTINGS):
        raise WorkflowError("no setting '%s'; there are %s" % (key, ", ".join(SETTINGS)))
    if not config.get("parts") and not config.get("groups"):
        raise WorkflowError(
            "give --config parts=FILE, where FILE names the inputs, one a line; or groups=FILE"
        )
    own, others = ("groups", PART_SETTINGS) if config.get("groups") else ("parts", GROUP_SETTINGS)
    for key in sorted(config.keys() & others):
        raise WorkflowError("the setting '%s' does not go with '%s'" % (key, own))


def check_triggers() -> None:
    """Snakemake 7 has strings for them, and later versions an enumeration."""
    triggers = getattr(workflow, "rerun_triggers", None) or []
    names = {getattr(trigger, "name", trigger).lower() for trigger in triggers}
    if names and not {"params", "input"} <= names:
        raise WorkflowError(
            "a changed file or list would go unnoticed; give --rerun-triggers mtime params input"
        )


def read_number(key: str, default: int, least: int, most: int) -> int:
    text = str(config.get(key, default))
    if not text.isdecimal() or not least <= int(text) <= most:
        raise WorkflowError(
            "%s takes a whole number from %d to %d, not '%s'" % (key, least, most, text)
        )
    return int(text)


def read_words(key: str) -> list[str]:
    words = config.get(key) or []
    return list(map(str, words)) if isinstance(words, list) else shlex.split(str(words))


def read_lines(key: str) -> list[str]:
    """The names come from a file, since Snakemake reads its command line as YAML."""
    try:
        lines = Path(str(config[key])).read_bytes().splitlines()
    except OSError as error:
        raise WorkflowError("%s: %s" % (error.filename, error.strerror)) from None
    if not any(lines):
        raise WorkflowError("%s: names no input" % config[key])
    return [os.fsdecode(line) for line in lines]


def is_own_file(name: str) -> bool:
    """Snakemake deletes such a file before it makes it again."""
    link = os.path.join(os.path.realpath(os.path.dirname(name)), os.path.basename(name))
    folder = os.path.realpath("lzbwt")
    paths = (link, os.path.realpath(name))
    return any(re.fullmatch(OWN_FILES, os.path.relpath(path, folder)) for path in paths)


def check_input(name: str, source: str) -> None:
    if not os.path.isfile(name):
        raise WorkflowError("%s: not a file, but %s names it" % (name, source))
    if is_own_file(name):
        raise WorkflowError("%s: the workflow may replace this file; move it out of lzbwt/" % name)


def stamp(names: list[str]) -> str:
    """A user's file is watched by this parameter, and is no `input`: Snakemake takes braces in such
    a name for wildcards, and on a cluster lets a shell expand it."""
    statuses = map(os.stat, names)
    return "; ".join("%d bytes, changed at %d" % (s.st_size, s.st_mtime_ns) for s in statuses)


def text_mb(names: list[str]) -> float:
    """A compressed file stands for about four times its size."""
    packed = (".gz", ".bgz", ".zst", ".xz", ".bz2", ".lz", ".slp", ".rlbwt", ".rlx")
    return sum(os.path.getsize(name) * (4 if name.endswith(packed) else 1) for name in names) / MB


def memory(needed_mb: float, attempt: int) -> int:
    """It doubles with each retry, up to what this machine has."""
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // MB
    return min(int(LEAST_MEMORY + needed_mb) << (attempt - 1), installed)


def granted_memory() -> str:
    """In MB, for a command. With mem_mb_per_cpu, Slurm is not asked for mem_mb. A Snakemake that
    was started by hand within an allocation shares that among its jobs, and goes by mem_mb."""
    per_cpu = os.environ.get("SLURM_MEM_PER_CPU", "")
    cpus = os.environ.get("SLURM_CPUS_PER_TASK") or os.environ.get("SLURM_CPUS_ON_NODE", "")
    if IS_SUBMITTED and per_cpu.isdecimal() and cpus.isdecimal() and int(per_cpu):
        return str(int(per_cpu) * int(cpus))
    return "{resources.mem_mb}"


check_settings()
check_triggers()
os.environ["PATH"] += os.pathsep + os.path.abspath("%s/../../bin" % workflow.current_basedir)

GIVEN: list[str] = read_words("options")
LIMITS: str = " -j {threads} --memory $((%s * 9 / 10))M " % granted_memory()
if "--mapped" in GIVEN and "--thresholds" in GIVEN:
    raise WorkflowError("a mapped index holds no thresholds; give --mapped or --thresholds, not both")


include: "lzbwt-groups.smk" if config.get("groups") else "lzbwt-parts.smk"


rule all:
    input: RESULT
