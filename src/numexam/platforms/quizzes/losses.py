"""What a quiz cannot carry of an exam, in words for the instructor."""

from collections.abc import Iterable, Iterator
from enum import Enum

from numexam.errors import InputError
from numexam.exams.exam import Exam, label_order
from numexam.exams.wording import listed


class Loss(Enum):
    """Something that befalls single questions."""

    LEFT_OUT = "LEFT OUT, because no numbers can stand for the answer, so the other parts share the points"
    PROBED = "{platform} cannot compare formulas, so it asks for their values at given points"
    COEFFICIENTS = "A polynomial is entered as its coefficients, and each earns its share"
    TYPED = "Compared as text, in the usual spellings only; look over the wrong answers"
    PADDED = "The size of the answer is hidden by spare boxes, and is asked for"
    BY_ENTRY = "All or nothing in numexam, but {platform} gives each entry its share"
    SCALED = "Too small or too large for {platform}, so it is entered in units of a stated power of ten"
    ONE_NUMBER = "Only one of the answer's numbers is asked for"
    NOT_ASKED = (
        "Not asked, because Canvas takes one number a question and cannot keep a student on one variant "
        "(the part asked has the exercise's points; --each-part or --variants 1 asks every part)"
    )
    OWN_DRAWS = "Drawn one by one, so a student gets other data in each, and needs more time than on paper"
    ESSAY = "An essay question, which you mark in {platform}"


def nothing_left(platform: str) -> InputError:
    return InputError(f"No question that counts can be asked in {platform}. Export to gradescope instead.")


def of_questions(losses: Iterable[tuple[Loss, str]], platform: str) -> Iterator[str]:
    """`losses` come with the label of their question."""
    labels: dict[Loss, set[str]] = {loss: set() for loss in Loss}
    for loss, label in losses:
        labels[loss].add(label)
    for loss, own in labels.items():
        if own:
            yield f"{loss.value.format(platform=platform)}: {listed(sorted(own, key=label_order), len(own))}."


def of_exam(exam: Exam, platform: str) -> Iterator[str]:
    markings = {str(number): slot.marking for number, slot in enumerate(exam.slots, 1) if not slot.is_manual}
    if any(marking.follow_through for marking in markings.values()):
        yield f"{platform} has no follow-through: a slip also costs every answer that builds on it."
    if any(slot.drawn and not slot.is_manual for slot in exam.slots):
        yield f"{platform} draws the variants itself, so students do not get those of their handouts."
    if forms := [number for number, marking in markings.items() if marking.form]:
        yield f"{platform} takes decimals, so no form is demanded in exercise {listed(forms, len(forms))}."
    if exam.cover.decimal == ",":
        yield (
            f"{platform} reads the decimal mark of each student's language setting. Under English it "
            "misreads 0,5, so set the course's language."
        )
    yield from of_totals(exam, platform)


def of_totals(exam: Exam, platform: str) -> Iterator[str]:
    if exam.drop:
        yield f"Dropped, and so without points: {listed(exam.drop, len(exam.drop))}."
    if exam.scale:
        yield f"The grade scale is not exported; set it in {platform}."
