"""The audit of several kinds, with their texts proofread too."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from numexam.errors import InputError
from numexam.exams.workers import Workers
from numexam.generator.audit import Audit, audit
from numexam.generator.registry import TOPICS, find_kind, kind_ids, load_kind, topic_of
from numexam.generator.rng import Level
from numexam.templates.proofreading import faults


def audits(subjects: Sequence[str], seeds: int, proofread: int, workers: Workers) -> Iterator[Audit]:
    """One for each kind and level. A subject is a kind, a topic, or the Python file of an own kind."""
    if seeds < 1:
        raise InputError(f"--seeds: {seeds} is too few. Give 1 or more.")
    names = dict.fromkeys(name for subject in subjects or TOPICS for name in _kinds(subject))
    jobs = [(name, level) for name in names for level in Level]
    return workers.run("Auditing", partial(_audited, seeds, proofread), jobs, 1)


def _kinds(subject: str) -> list[str]:
    if subject in TOPICS:
        return kind_ids(subject)
    if not subject.endswith(".py"):
        topic_of(subject)  # refuses an unknown kind before any work is done
    return [subject]


def _audited(seeds: int, proofread: int, jobs: Sequence[tuple[str, Level]]) -> list[Audit]:
    return [
        audit(
            load_kind(Path(name)) if name.endswith(".py") else find_kind(name),
            level,
            seeds,
            faults,
            proofread,
        )
        for name, level in jobs
    ]
