"""The XML of a QTI 1.2 package, in Canvas's dialect."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from numexam.exams.exam import Cover
from numexam.exams.tables import decimal_text
from numexam.platforms.package import zipped
from numexam.platforms.quizzes.keys import Choice, Key, Number, Typed
from numexam.platforms.quizzes.markup import Xml, element, xml_file

IMAGES = "%24IMS-CC-FILEBASE%24/images"
PLACES = 4  # Canvas rounds what is typed to these
FINEST = Fraction(1, 10**PLACES)

_QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_MANIFEST = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_CANVAS = "http://canvas.instructure.com/xsd/cccv1p0"
_SETTINGS = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
_RESPONSE = "response1"
_LONGEST_TITLE = 250


@dataclass(frozen=True, slots=True)
class Item:
    title: str
    text: str  # HTML
    key: Key | None  # None for an essay
    feedback: Sequence[str]  # pieces of HTML, so that a variant's questions can share its solution


@dataclass(frozen=True, slots=True)
class Group:
    """A student gets one of its items."""

    title: str
    points: Fraction
    items: Sequence[Item]


def package(
    name: str, cover: Cover, description: str, groups: Sequence[Group], images: Mapping[str, bytes]
) -> bytes:
    name = re.sub(r"\W", "_", name)
    quiz, settings = f"{name}/{name}.xml", f"{name}/assessment_meta.xml"
    pictures = {f"images/{file}": png for file, png in images.items()}
    resources = element(
        "resources",
        element(
            "resource",
            element("file", href=quiz),
            element("dependency", identifierref=f"{name}_meta"),
            identifier=name,
            type="imsqti_xmlv1p2",
        ),
        _resource(f"{name}_meta", _SETTINGS, settings),
        *(_resource(f"{name}_image{index}", "webcontent", path) for index, path in enumerate(pictures)),
    )
    schema = element("metadata", element("schema", "IMS Content"), element("schemaversion", "1.1.3"))
    manifest = element(
        "manifest",
        schema,
        element("organizations"),
        resources,
        identifier=f"{name}_manifest",
        xmlns=_MANIFEST,
    )
    sections = (_group(f"{name}_g{number}", group) for number, group in enumerate(groups, 1))
    root = element("section", *sections, ident="root_section")
    assessment = element(
        "assessment", _metadata(cc_maxattempts="1"), root, ident=name, title=_title(cover.title)
    )
    files = {
        "imsmanifest.xml": manifest,
        quiz: element("questestinterop", assessment, xmlns=_QTI),
        settings: _settings(name, cover, description, sum((group.points for group in groups), Fraction(0))),
    }
    return zipped({path: xml_file(xml) for path, xml in files.items()} | pictures)


def _title(title: str) -> str:
    return " ".join(title.split())[:_LONGEST_TITLE]


def _resource(name: str, kind: str, path: str) -> Xml:
    return element("resource", element("file", href=path), identifier=name, type=kind, href=path)


def _settings(name: str, cover: Cover, description: str, points: Fraction) -> Xml:
    settings = {
        "title": _title(cover.title),
        "description": description,
        "quiz_type": "assignment",
        "points_possible": decimal_text(points),
        "allowed_attempts": "1",
        "hide_results": "always",  # the feedback holds the worked solution
        "show_correct_answers": "false",
        "available": "false",
    } | ({"time_limit": str(cover.duration)} if cover.duration else {})
    return element(
        "quiz", *(element(tag, text) for tag, text in settings.items()), identifier=name, xmlns=_CANVAS
    )


def _metadata(**fields: str) -> Xml:
    entries = (
        (element("fieldlabel", label), element("fieldentry", entry)) for label, entry in fields.items()
    )
    return element("qtimetadata", *(element("qtimetadatafield", *entry) for entry in entries))


def _material(text: str, kind: str = "text/html") -> Xml:
    return element("material", element("mattext", text, texttype=kind))


def _group(name: str, group: Group) -> Xml:
    points = decimal_text(group.points)
    extension = element("selection_extension", element("points_per_item", points))
    selection = element(
        "selection_ordering", element("selection", element("selection_number", "1"), extension)
    )
    items = (_item(f"{name}_q{number}", item, points) for number, item in enumerate(group.items, 1))
    return element("section", selection, *items, ident=name, title=_title(group.title))


def _item(name: str, item: Item, points: str) -> Xml:
    kind, response, right = _interaction(item.key)
    always = element(
        "respcondition",
        element("conditionvar", element("other")),
        element("displayfeedback", feedbacktype="Response", linkrefid="general_fb"),
        continue_="Yes",
    )
    full_marks = element("setvar", "100", action="Set", varname="SCORE")
    scoring = (
        [element("respcondition", element("conditionvar", *right), full_marks, continue_="No")]
        if right
        else []
    )
    score = element("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    return element(
        "item",
        element("itemmetadata", _metadata(question_type=kind, points_possible=points)),
        element("presentation", _material(f"<div>{item.text}</div>"), response),
        element("resprocessing", element("outcomes", score), always, *scoring),
        element("itemfeedback", element("flow_mat", _material("".join(item.feedback))), ident="general_fb"),
        ident=name,
        title=_title(item.title),
    )


def _interaction(key: Key | None) -> tuple[str, Xml, list[Xml]]:
    """The question's type, its box, and the conditions for full marks."""

    def box(**attributes: str) -> Xml:
        field = element("render_fib", element("response_label", ident="answer1"), **attributes)
        return element("response_str", field, ident=_RESPONSE, rcardinality="Single")

    def condition(tag: str, text: str) -> Xml:
        return element(tag, text, respident=_RESPONSE)

    match key:
        case None:
            return "essay_question", box(), []
        case Typed(spellings):
            return "short_answer_question", box(), [condition("varequal", text) for text in spellings]
        case Number(value, tolerance):
            # The ends are rounded outwards, so that whatever lies between them still does once it is rounded.
            low, high = (value - tolerance) // FINEST * FINEST, -((-value - tolerance) // FINEST) * FINEST
            ends = [
                condition("vargte", decimal_text(low, PLACES)),
                condition("varlte", decimal_text(high, PLACES)),
            ]
            return "numerical_question", box(fibtype="Decimal"), ends
        case Choice(right, options):
            labels = (
                element("response_label", _material(option, "text/plain"), ident=str(number))
                for number, option in enumerate(options, 1)
            )
            choice = element(
                "response_lid", element("render_choice", *labels), ident=_RESPONSE, rcardinality="Single"
            )
            return "multiple_choice_question", choice, [condition("varequal", str(options.index(right) + 1))]
