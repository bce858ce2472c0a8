import re

import numexam
from docs.make_catalogue import PAGE, catalogue


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == catalogue(), "Run python docs/make_catalogue.py"


def test_each_kind_has_an_example_that_runs():
    calls = re.findall(r"(?ms)^```python\n(.*?)\n```", PAGE.read_text(encoding="utf-8"))
    solved = []
    for call in calls:
        exec(f"solved.append({call})", {"numexam": numexam, "solved": solved})
    assert [exercise.kind for exercise in solved] == [kind.id for kind in numexam.kinds()]
