"""Of the commands that the hard words get, the one that needs the most memory for each kind."""

import inputs
import tools
import words
from measure import Report, armspan, duration


def run(report: Report) -> None:
    report.table("Memory on chrX")
    genome, length = tools.genome("chrX"), len(inputs.letters("chrX"))
    groups = [({"runs": "runs", "squares": "squares --format npy"}, 24)]
    for kind, target in [("direct", 24), ("complement", 24), ("inverted", 40), ("mirror", 40)]:
        works = {
            f"{command} {label}": f"{command} {rule.flags()} --format tsv"
            for label, rule in words.rules(length, [kind]).items()
            for command in ("table", "longest")
        }
        groups.append((works, target))
    for works, target in groups:
        jobs = {work: armspan(arguments, genome, None).weigh() for work, arguments in works.items()}
        work, job = max(jobs.items(), key=lambda entry: entry[1].peak_bytes)
        report.at_most(
            f"the most memory of {len(jobs)} commands: `{work}`",
            f"{job.memory}, in {duration(job.time)}",
            job.peak_bytes / length,
            target,
            "bytes a letter",
        )
