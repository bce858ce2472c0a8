"""Canvas's import and marking of a QTI 1.2 quiz, by its documented rules. It uses nothing of numexam."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from xml.etree import ElementTree
from zipfile import ZipFile

QTI = {"": "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"}


def stored(text):
    """Canvas keeps four decimals, and takes what is no number for 0."""
    number = Decimal(text) if re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", text) else Decimal(0)
    return number.quantize(Decimal("0.0001"), ROUND_HALF_UP) if abs(number) < 10**20 else number


@dataclass
class Item:
    kind: str
    title: str
    text: str
    feedback: str
    ranges: list
    texts: list  # the right ones
    options: list

    def accepts(self, typed):
        if self.kind == "numerical_question":
            return any(low <= stored(typed) <= high for low, high in self.ranges)
        return typed.strip().lower() in [text.lower() for text in self.texts]


@dataclass
class Group:
    title: str
    picks: int
    points: float
    items: list


@dataclass
class Quiz:
    settings: dict
    groups: list
    images: dict


def read(path):
    with ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    resources = ElementTree.fromstring(files.pop("imsmanifest.xml")).findall(".//{*}resource")
    paths = {resource.get("identifier"): resource.find("{*}file").get("href") for resource in resources}
    assert sorted(paths.values()) == sorted(files)
    (quiz,) = (resource for resource in resources if resource.get("type") == "imsqti_xmlv1p2")
    assessment = ElementTree.fromstring(files[paths[quiz.get("identifier")]]).find("assessment", QTI)
    meta = ElementTree.fromstring(files[paths[quiz.find("{*}dependency").get("identifierref")]])
    assert meta.get("identifier") == assessment.get("ident")
    names = [
        node.get("ident") for tag in ("item", "section") for node in assessment.iterfind(f".//{tag}", QTI)
    ]
    assert len(set(names)) == len(names)
    groups = [
        Group(
            section.get("title"),
            int(section.findtext("selection_ordering/selection/selection_number", namespaces=QTI)),
            float(section.findtext(".//points_per_item", namespaces=QTI)),
            [_item(item) for item in section.iterfind("item", QTI)],
        )
        for section in assessment.iterfind("section/section", QTI)
    ]
    shown = "".join(item.text + item.feedback for group in groups for item in group.items)
    images = {name: files[name] for name in re.findall(r'src="%24IMS-CC-FILEBASE%24/([^"]+)"', shown)}
    return Quiz({node.tag.partition("}")[2]: node.text for node in meta}, groups, images)


def _item(item):
    def text(node, path):
        return node.findtext(path, namespaces=QTI)

    fields = {
        text(one, "fieldlabel"): text(one, "fieldentry") for one in item.iterfind(".//qtimetadatafield", QTI)
    }
    options = {one.get("ident"): text(one, ".//mattext") for one in item.iterfind(".//render_choice/*", QTI)}
    conditions = item.findall("resprocessing/respcondition", QTI)
    # Any range earns full marks, whatever its condition sets.
    ends = [(text(one, ".//vargte"), text(one, ".//varlte")) for one in conditions]
    right = [
        one.text
        for each in conditions
        if text(each, "setvar") == "100"
        for one in each.iterfind(".//varequal", QTI)
    ]
    return Item(
        fields["question_type"],
        item.get("title"),
        text(item, "presentation/material/mattext"),
        text(item, "itemfeedback[@ident='general_fb']//mattext"),
        [(stored(low), stored(high)) for low, high in ends if low],
        [options.get(one, one) for one in right],
        list(options.values()),
    )
