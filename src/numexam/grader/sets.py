"""Pairs the members of a typed set with those of its key. Order and repeats do not count."""

from dataclasses import dataclass
from itertools import accumulate

from numexam.grader.judging import Judge, Outcome
from numexam.grader.shapes import items_of, leaves
from numexam.maths.reading.entries import Entry
from numexam.maths.reading.layout import Layout, entries
from numexam.maths.reading.unreadable import Unreadable
from numexam.maths.tree import Items

_MOST_PAIRS = 2500


@dataclass(slots=True)
class Pairing:
    slots: list[Entry | None]  # for each entry of the key
    outcomes: list[Outcome]
    has_extras: bool


def pair_up(layout: Layout, key: Items, judge: Judge) -> Pairing:
    """Raises Unreadable."""
    is_one_tuple = len(key.items) == 1 and isinstance(key.items[0], Items)
    members = [entries(item) for item in ((layout,) if is_one_tuple else items_of(layout))]
    if len(members) > len(key.items) and len(members) * len(key.items) > _MOST_PAIRS:
        raise Unreadable("too-many-members")
    sizes = [len(leaves(member)) for member in key.items]
    places = [range(end - size, end) for size, end in zip(sizes, accumulate(sizes), strict=True)]
    fits = [{place: found for place in places if (found := _fit(member, place, judge))} for member in members]
    holders: dict[range, int] = {}

    def seat(member: int, tried: set[range]) -> bool:
        """Within a tolerance a member may fit two places, and then has to leave one to another."""
        for place in fits[member]:
            if place not in tried:
                tried.add(place)
                if place not in holders or seat(holders[place], tried):
                    holders[place] = member
                    return True
        return False

    strays = [member for index, member in enumerate(members) if not seat(index, set()) and not fits[index]]
    pairing = Pairing([], [], has_extras=False)
    for place in places:
        if place in holders:
            pairing.slots += members[holders[place]]
            pairing.outcomes += fits[holders[place]][place]
        elif strays and len(strays[0]) == len(place):
            pairing.slots += strays[0]
            pairing.outcomes += [Outcome(judge.read(entry, judge.keys[place[0]])) for entry in strays.pop(0)]
        else:
            pairing.slots += [None] * len(place)
            pairing.outcomes += [Outcome(None)] * len(place)
    pairing.has_extras = bool(strays)
    return pairing


def _fit(member: list[Entry], place: range, judge: Judge) -> list[Outcome]:
    if len(member) != len(place):
        return []
    pairs = zip(member, place, strict=True)
    outcomes = [judge.judge(entry, judge.keys[index], judge.tolerance(index)) for entry, index in pairs]
    return outcomes if all(found.is_right or found.lacks_form or found.query for found in outcomes) else []
