"""The class report: one HTML file that needs nothing else."""

import statistics
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from pathlib import Path

import jinja2

from numexam.exams.results.graded import Graded
from numexam.exams.results.matches import Match
from numexam.exams.results.statistics import FEWEST_FOR_A_CORRELATION, QuestionStatistics, common_mistakes
from numexam.exams.tables import decimal_text
from numexam.exams.wording import counted

REPORT = "report.html"
BINS = 10
MOST_BARS = 21
MOST_LISTED = 200


def report_html(graded: Graded, questions: Sequence[QuestionStatistics], matches: Sequence[Match]) -> str:
    present = graded.present
    totals = [sheet.total or Fraction(0) for sheet in present]
    bins = Counter(min(BINS * (sheet.total or 0) // (sheet.max_points or 1), BINS - 1) for sheet in present)
    by_exercise = groupby(questions, key=lambda question: question.exercise)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"points": lambda value: decimal_text(value, 2), "counted": counted}
    return environment.get_template("report.html.jinja").render(
        graded=graded,
        cover=graded.build.exam.cover,
        present=len(present),
        mean=statistics.mean(totals),
        median=statistics.median(totals),
        lowest=min(totals),
        highest=max(totals),
        histogram=[bins[place] for place in range(BINS)],
        grades=_grades(graded),
        exercises=[(number, list(own)) for number, own in by_exercise],
        most_bars=MOST_BARS,
        fewest=FEWEST_FOR_A_CORRELATION,
        mistakes=list(common_mistakes(graded)),
        matches=matches,
        names={student.id: student.name for student in graded.build.students},
        most_listed=MOST_LISTED,
    )


def _grades(graded: Graded) -> dict[str, int]:
    """How many got each grade, from the worst to the best; empty while nobody has one."""
    scale, counts = graded.build.exam.scale, Counter(filter(None, map(graded.grade_of, graded.present)))
    if scale is None or not counts:
        return {}
    shares = [Fraction(percent) for percent in range(101)]
    shares += [100 * (sheet.total or 0) / (sheet.max_points or Fraction(1)) for sheet in graded.present]
    every = {grade: counts[grade] for grade in map(scale.grade, sorted(set(shares)))}
    return every if len(every) <= MOST_BARS else {grade: count for grade, count in every.items() if count}
