"""Which legacy code page a text is in.

A roster has a few accented names, far too little for statistical detectors, which then pick exotic
pages. So Latin pages are judged by spelling, and only other scripts go to charset-normalizer.
"""

import re
import unicodedata

_WESTERN = (
    "äöüß",
    "àâçéèêëîïôùûüÿœæ",
    "áéíóúüñ",
    "áàâãçéêíóôõú",
    "àèéìòóùïç",
    "åäöéæø",
    "áéíóúýþæöð",
)
# In order of preference, each with the alphabets that are written in it.
_LATIN_PAGES = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıİöşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950", "cp874")
_EVERYDAY = {
    "cp932": (0x81, 0x9F, 0x40),
    "gb18030": (0xB0, 0xF7, 0xA1),
    "cp949": (0xB0, 0xC8, 0xA1),
    "cp950": (0xA4, 0xC6, 0x40),
}
_WORD = re.compile(rb"(?:[\x81-\xff][@\[-`{}~]|[A-Za-z\x80-\xff])+")  # Shift JIS and Big5 reuse ASCII
_SIGNS = "\xa0°±²³·×÷½¼¾µ–—‘’“”„«»…€£§´"
_SIGNS_IN_WORDS = "\xa0’´–·×"
_SAMPLE_BYTES = 50_000


def guess_code_page(data: bytes) -> str | None:
    sample = b"\n".join(data[:_SAMPLE_BYTES].splitlines()[: -1 if len(data) > _SAMPLE_BYTES else None])
    words = {word for word in _WORD.findall(sample or data[:_SAMPLE_BYTES]) if not word.isascii()}
    oddness = {page: odd for page in _LATIN_PAGES if (odd := _oddness(words, page)) is not None}
    latin = min(oddness, key=oddness.__getitem__, default=None)
    in_runs = sum(len(run) for word in words for run in re.findall(rb"[\x80-\xff]{3,}", word))
    mostly_runs = 2 * in_runs > sum(byte > 127 for word in words for byte in word)
    if mostly_runs or latin is None or oddness[latin] > 2 * len(words):
        return _other_script(words) or latin
    return latin


def _oddness(words: set[bytes], page: str) -> float | None:
    try:
        spelled = [word.decode(page) for word in words]
    except UnicodeDecodeError:
        return None
    alphabets = [set(letters + letters.upper()) for letters in _LATIN_PAGES[page]]
    total = 0.0
    for word in spelled:
        letters = {char for char in word if char.isalpha() and not char.isascii() and char not in _SIGNS}
        total += min(len(letters - alphabet) for alphabet in alphabets)
        # Turkish read as Western looks Icelandic, and is by far the likelier.
        total += 0.25 * (page == "cp1252" and bool(letters & set("ýþðÝÞÐ")) and not letters & set("áéíóúæ"))
        total += sum(_odd_at(word, index) for index, char in enumerate(word) if not char.isascii())
    # Most classes share a language, so one alphabet for the whole file settles a tie.
    letters = {char for word in spelled for char in word if char.isalpha() and not char.isascii()}
    spread = min(len(letters - alphabet - set(_SIGNS)) for alphabet in alphabets)
    return total + (spread / 4 if spread > 1 else 0)


def _odd_at(word: str, index: int) -> int:
    before, char, after = word[max(index - 1, 0) : index], word[index], word[index + 1 : index + 2]
    if char in _SIGNS:
        in_name = len(word) > 3 and after.isalpha() and char not in _SIGNS_IN_WORDS
        return 2 * (in_name or (before.isalpha() and len(word) > 3 and char in "„…‘“—"))
    if not char.isalpha():
        return 2
    capital_inside = char.isupper() and (before.islower() or (before.isupper() and after.islower()))
    return 2 * capital_inside + (char.islower() and not before and len(word) > 2)


def _other_script(words: set[bytes]) -> str | None:
    from charset_normalizer import from_bytes

    sample = b" ".join(sorted(words))
    fitting = [page for page in _OTHER_PAGES if _is_spelled_well(sample, page)]
    if len(fitting) > 1 and (best := from_bytes(sample, cp_isolation=fitting).best()):
        # Capitalised words in an alphabet with two cases do not come about by chance.
        cased = [page for page in fitting if sample.decode(page).istitle()]
        return best.encoding if best.encoding in cased or not cased else cased[0]
    return fitting[0] if fitting else None


def _is_common(char: str, page: str) -> bool:
    """Almost any bytes spell something in an East Asian page, but seldom its everyday characters."""
    if page not in _EVERYDAY:
        return not char.isascii()
    first, last, least_second_byte = _EVERYDAY[page]
    code = char.encode(page)
    return len(code) == 2 and first <= code[0] <= last and code[1] >= least_second_byte


def _is_spelled_well(sample: bytes, page: str) -> bool:
    try:
        words = sample.decode(page).split()
    except UnicodeDecodeError:
        return False
    good = sum(
        all(unicodedata.category(char)[0] in "LM" for char in word)
        and all(_is_common(char, page) for char in word)
        and (word in (word.lower(), word.upper()) or word.istitle())
        for word in words
    )
    return good >= 0.8 * len(words)
