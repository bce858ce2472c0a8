"""Importing this loads all that a worker needs, so that no request's time goes on imports."""

from importlib import import_module

from numexam.generator.registry import find_kind, kind_ids

for _name in ("sympy", "numexam.web.exercises", "numexam.web.mock_exams", "numexam.web.own_problems"):
    import_module(_name)
for _name in kind_ids():
    find_kind(_name)
