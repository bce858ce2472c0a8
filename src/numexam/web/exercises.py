"""A practice exercise and its pages."""

from functools import lru_cache

from numexam.generator.drawing import draw
from numexam.generator.exercise import Exercise
from numexam.generator.registry import find_kind
from numexam.templates.papers import Task
from numexam.web.addresses import Variant
from numexam.web.pages import render
from numexam.web.views import ExerciseView

# An exam draws from a JSON list that holds its secret seed. No address can spell that behind this prefix.
_NAMESPACE = "practice-site/"


@lru_cache(maxsize=500)
def exercise_of(variant: Variant) -> Exercise:
    return draw(find_kind(variant.kind), _NAMESPACE + variant.seed, variant.level)


def page(variant: Variant) -> str:
    return render("exercise", f"/{variant.path}", variant=variant, exercise=_view(variant))


def solution_page(variant: Variant) -> str:
    return render("solution", f"/{variant.path}/solution", variant=variant, exercise=_view(variant))


def _view(variant: Variant) -> ExerciseView:
    return ExerciseView(Task.of(1, exercise_of(variant)))
