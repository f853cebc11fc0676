"""Whether a result is that of today's genome and settings.

Snakemake goes by dates alone, and a file that is copied in may keep an old one. So each result has
a note of its source, which holds the time at which each file last changed in any way.
"""

import contextlib
import json
import os
import shlex
import time
from pathlib import Path
from typing import Any

from project import Project


def source(genome: Path, command: str, flags: str) -> dict[str, object]:
    """All that a result depends on. Any word of the flags may name a file."""
    names: list[str] = []
    with contextlib.suppress(ValueError):
        words = shlex.split(flags)
        names = [word.partition("=")[2] if word.startswith("--") else word for word in words]
    stats = [os.stat(path) for path in (str(genome), *names) if os.path.isfile(path)]
    files = [[stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns] for stat in stats]
    return {"command": command, "flags": flags, "files": files}


def counts(project: Project, label: str) -> dict[str, Any] | None:
    """The counts of a genome, if they are there and fresh."""
    try:
        found: dict[str, Any] = json.loads(project.counts(label).read_bytes())
    except (OSError, ValueError):
        return None
    is_fresh = found.get("source") == source(project.genomes[label], project.command, project.flags)
    return found if is_fresh else None


def set_markers(project: Project) -> None:
    """Give each search an input that is newer than its result only if that is stale."""
    for label in project.genomes:
        marker = project.marker(label)
        marker.parent.mkdir(parents=True, exist_ok=True)
        is_fresh = counts(project, label) is not None
        if not is_fresh or not marker.exists():
            # Snakemake overlooks the date of a small file whose content is the same.
            marker.write_text(f"{time.time_ns()}\n")
        if is_fresh:
            os.utime(marker, (1, 1))
        elif project.counts(label).exists():
            later = max(time.time(), project.counts(label).stat().st_mtime + 0.01)
            os.utime(marker, (later, later))
