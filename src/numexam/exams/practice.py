"""Papers for one reader: a practice exam with its solutions, and the key to one's own problem."""

import secrets
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from itertools import cycle, islice
from pathlib import Path

from numexam.errors import InputError, did_you_mean
from numexam.exams.notices import Notice, NoticeKind, tagged
from numexam.exams.printing import FORMATS, Printer, check_engine, check_formats, stage_all
from numexam.exams.staging import staged, write_file
from numexam.generator.drawing import draw
from numexam.generator.exercise import Exercise
from numexam.generator.registry import TOPICS, find_kind, kind_ids
from numexam.messages import Message, word
from numexam.templates.papers import Paper, Task, exam_document, key_document

USUAL_COUNT = 4
MOST_EXERCISES = 200
_FILES = {f"{stem}.{suffix}" for stem in ("exam", "solutions") for suffix in FORMATS}


@dataclass(frozen=True)
class Practice:
    seed: str
    kinds: Sequence[str]
    files: Sequence[Path]
    engine: str | None
    notices: Sequence[Notice]


def write_practice(
    subjects: Sequence[str],
    folder: Path,
    *,
    seed: str | None = None,
    level: str = "medium",
    count: int | None = None,
    formats: Iterable[str] | str = "pdf",
    engine: str = "auto",
) -> Practice:
    """`subjects` are kinds and topics. A kind's first exercise is `generate(kind, seed, level)`."""
    if not (wanted := check_formats(formats)):
        raise InputError("--format: a practice exam needs pdf, tex or html.")
    check_engine(engine)
    seed = str(secrets.randbelow(10**6)) if seed is None else seed
    kinds = _choose(subjects, seed, (len(subjects) or USUAL_COUNT) if count is None else count)
    seen: Counter[str] = Counter()
    tasks = []
    for number, kind in enumerate(kinds, start=1):
        tasks.append(
            Task.of(number, draw(find_kind(kind), f"{seed}/{seen[kind]}" if seen[kind] else seed, level))
        )
        seen[kind] += 1
    minutes = sum(task.exercise.minutes for task in tasks if task.exercise)
    paper = Paper(title=word(Message("results.practice-title")), tasks=tasks, duration=minutes, variant=seed)
    printer = Printer.choose(wanted, engine, [seed])
    (printed,) = printer.print([{"exam": exam_document(paper), "solutions": key_document(paper)}])
    with staged(folder) as staging:
        # Solutions to the last practice exam must not lie beside this one.
        staging.retire(lambda name: name in _FILES)
        warnings = stage_all(staging, [printed])
    files = [folder / name for name in sorted(printed.files)]
    return Practice(seed, kinds, files, printer.description, [*warnings, *staging.notices])


def _choose(subjects: Sequence[str], seed: str, count: int) -> list[str]:
    """The subjects take turns, and so do a topic's kinds."""
    if not 1 <= count <= MOST_EXERCISES:
        raise InputError(f"--count: {count} is out of range. Give 1 to {MOST_EXERCISES}.")

    def shuffled(names: Iterable[str]) -> list[str]:
        return sorted(names, key=lambda name: sha256(f"{seed}\n{name}".encode(errors="replace")).digest())

    known = [*kind_ids(), *filter(kind_ids, TOPICS)]
    for subject in subjects:
        if subject not in known:
            advice = did_you_mean(subject, known) or " `numexam list` shows them all."
            raise InputError(f"There is no kind or topic '{subject}'.{advice}")
    turns = subjects or shuffled(filter(kind_ids, TOPICS))
    supply = {
        name: cycle([name] if subjects and name in kind_ids() else shuffled(kind_ids(name))) for name in turns
    }
    chosen = [next(supply[name]) for name in islice(cycle(turns), count)]
    return chosen if subjects else sorted(chosen, key=kind_ids().index)


def write_key(exercise: Exercise, path: Path, engine: str = "auto") -> tuple[str | None, list[Notice]]:
    """The worked key in the format that the suffix names. Returns the engine, and its warnings."""
    if (suffix := path.suffix.lower().removeprefix(".")) not in FORMATS:
        raise InputError(f"{path}: the name must end in .pdf, .tex or .html.")
    check_engine(engine)
    printer = Printer.choose([suffix], engine)
    paper = Paper(title=word(Message("results.key-title")), tasks=[Task.of(1, exercise)])
    (printed,) = printer.print([{"key": key_document(paper)}])
    write_file(path, printed.files[f"key.{suffix}"])
    return printer.description, tagged(NoticeKind.FONT, printed.warnings)
