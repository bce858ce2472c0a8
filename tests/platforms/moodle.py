"""Moodle's import and marking of cloze questions, by its documented rules. It uses nothing of numexam."""

import re
from base64 import b64decode
from dataclasses import dataclass
from html import unescape
from xml.etree import ElementTree

_START = re.compile(r"\{(\d*):(NUMERICAL|NM|SHORTANSWER|SA|MULTICHOICE|MC):")
_ALTERNATIVE = re.compile(r"(=|%(-?\d+)%)?(.+?)(?<![\\&])(?<!&amp;)(?:#(.*?)(?<!\\))?([~}])")
_NUMBER = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
EPSILON = 1e-14


@dataclass
class Alternative:
    fraction: float
    text: str
    feedback: str

    @property
    def ends(self):
        """With the widest slack that a release adds."""
        value, tolerance = re.fullmatch(rf"({_NUMBER})(?::({_NUMBER}))?", self.text).groups("0")
        reach = float(tolerance) + EPSILON * max(1, abs(float(value)))
        return float(value) - reach, float(value) + reach


@dataclass
class Box:
    weight: int
    kind: str
    alternatives: list

    def match(self, typed):
        """The first alternative that fits."""
        if self.kind == "NUMERICAL":
            number = re.match(_NUMBER, typed)
            fitting = (
                one for one in self.alternatives if number and one.ends[0] <= float(number[0]) <= one.ends[1]
            )
        else:
            fitting = (one for one in self.alternatives if one.text.lower() == typed.strip().lower())
        return next(fitting, Alternative(0, "", ""))


@dataclass
class Question:
    kind: str
    category: list
    name: str
    text: str  # with {#1} for the first box
    boxes: list
    feedback: str
    files: dict
    mark: float

    def score(self, typed):
        """`typed` is by the number of the box."""
        return sum(
            self.boxes[at - 1].weight * self.boxes[at - 1].match(text).fraction for at, text in typed.items()
        )


def read(path):
    questions, category = [], None
    quiz = ElementTree.parse(path).getroot()
    assert quiz.tag == "quiz"
    for node in quiz:
        if node.get("type") == "category":
            names = re.findall(r"(?://|[^/])+", node.findtext("category/text"))
            category = [name.replace("//", "/") for name in names]
            continue
        text, boxes = node.findtext("questiontext/text"), []
        while node.get("type") == "cloze" and (start := _START.search(text)):
            box, end = _box(text, start)
            boxes.append(box)
            text = f"{text[: start.start()]}{{#{len(boxes)}}}{text[end:]}"
        assert bool(boxes) == (node.get("type") == "cloze")
        assert re.findall(r"\{#(\d+)\}", text) == [str(number + 1) for number in range(len(boxes))]
        mark = sum(box.weight for box in boxes) or float(node.findtext("defaultgrade", 0))
        feedback, name = node.findtext("generalfeedback/text", ""), node.findtext("name/text")
        questions.append(
            Question(node.get("type"), category, name, text, boxes, feedback, _files(node), mark)
        )
    return questions


def _box(text, start):
    alternatives, at, closer = [], start.end(), "~"
    while closer == "~":
        found = _ALTERNATIVE.match(text, at)
        sign, percent, answer, feedback, closer = found.groups("")
        fraction = 1 if sign == "=" else int(percent or 0) / 100
        alternatives.append(Alternative(fraction, unescape(answer), unescape(feedback)))
        at = found.end()
    assert any(one.fraction == 1 for one in alternatives)
    assert int(start[1]) > 0
    return Box(int(start[1]), start[2], alternatives), at


def _files(question):
    """Each field must bring the files that it refers to."""
    files = {}
    for field in question.iterfind("*[@format]"):
        own = {file.get("name"): b64decode(file.text) for file in field.iterfind("file[@encoding='base64']")}
        assert set(re.findall(r'@@PLUGINFILE@@/?([^"]*)', field.findtext("text"))) == set(own)
        files |= own
    return files
