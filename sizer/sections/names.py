"""From a name as people type it to rows of a catalogue family."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from sizer.errors import InputError
from sizer.sections.families import FAMILIES, listing

Size = tuple[float, ...]

LONGEST_NAME = 120
TUBES = ("CHS", "SHS", "RHS")
SYNONYMS = {
    "INP": "IPN",
    "UNP": "UPN",
    "UKB": "UB",
    "UKC": "UC",
    "LEQUAL": "L",
    "HFLEQ": "L",
    "LPN": "L",
    "2LPN": "2L",
    "LD": "LUNEQUAL",
    "2LEQUAL": "2L",
    "2LD": "2LUNEQUAL",
    "2UPN": "2UPNBOX",
    "HALFIPE": "1/2IPE",
    "HALFHEA": "1/2HEA",
    "HALFHEB": "1/2HEB",
    "TLONG": "TLONGIPE",
}
FINISHES = {
    "HOT": re.compile(r"HOT(FINISHED|ROLLED|FORMED)?|(EN)?CALIENTE|^HF|HF$"),
    "COLD": re.compile(r"COLD(FORMED|ROLLED)?|(EN)?FRIO|^CF|CF$"),
}
PREFIX = re.compile(r"(1 ?/ ?2|2(?=[ X-]*(?:L|UPN|UNP)))?[ X-]*(.*)")
NUMBER = r"\d+(?:\.\d+)?"
SIZE = re.compile(rf"{NUMBER}(?:(?: ?[X/-] ?| ){NUMBER})*")
TUBE_SIGN = re.compile(r"\s*(?:tubo\s*)?(?:[#□⧄▭]|(?P<round>[Øø⌀∅Φφ]))\s*(?=\d)", re.IGNORECASE)
MOST_POINTS = 4
BY_LETTERS = {re.sub("[ -]", "", family.upper()): family for family in FAMILIES}


class Match(NamedTuple):
    family: str
    rows: list[int]
    single: bool  # the name was that of one section, not of a family or a range


class UnknownName(InputError):
    """No family of the catalogue goes by this name."""


def plain(name: str) -> str:
    """Capitals without accents, and one way to write times, fractions, dashes, spaces and decimals."""
    text = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)).upper()
    text = text.translate(str.maketrans("×*·⁄–—−‐_Ø", "XXX/----  "))
    return " ".join(re.sub(r"(?<=\d),(?=\d)", ".", text).split())


def key(name: str) -> str:
    """The same for two spellings of a name that the user chose."""
    return re.sub("[ -]", "", plain(name))


def resolve(name: str) -> Match:
    """The rows that a section's, a family's or a range's name stands for."""
    try:
        return _resolved(name)
    except InputError:
        found = []
        for spelling in _as_drawn_in_spain(name[:LONGEST_NAME]):
            with suppress(InputError):
                found.append(_resolved(spelling))
        if len(found) == 1:
            return found[0]
        if not found and (sign := TUBE_SIGN.match(name)):
            return _resolved(_tube(sign, name[sign.end() :]))  # for its error, which names the nearest
        raise


def _tube(sign: re.Match[str], size: str) -> str:
    """Such tubes are cold-formed unless they say otherwise, and that is the weaker kind."""
    family = "CHS" if sign["round"] else "RHS" if len(re.findall(NUMBER, plain(size))) == 3 else "SHS"
    return f"{family} {size} {'' if finish_of(re.sub(r'[^A-Za-zÍí]', '', size)) else 'cold'}".strip()


def _as_drawn_in_spain(name: str) -> Iterator[str]:
    """`#100x4` and `Ø88,9x4` are tubes, and a point may part two dimensions: `L 50.5`, `Ø88.9.4`."""
    sign = TUBE_SIGN.match(name)
    first, *rest = re.split(r"(?<=\d)\.(?=\d)", name[sign.end() if sign else 0 :])
    for marks in product(".x", repeat=len(rest)) if len(rest) <= MOST_POINTS else ():
        spelling = first + "".join(map(str.__add__, marks, rest))
        yield _tube(sign, spelling) if sign else spelling


def _resolved(name: str) -> Match:
    ends = [_letters_and_size(end) for end in re.split(r"\.{2,3}", plain(name[:LONGEST_NAME]))]
    if len(name) > LONGEST_NAME or len(ends) > 2:
        raise UnknownName(f'unknown section or family "{name[:LONGEST_NAME]}"')
    first, last = ends[0][0], ends[-1][0]
    letters = last if last.startswith(first) else first + last
    everything = letters.endswith("ALL")
    family = _family(letters.removesuffix("ALL"), name)
    family, sizes = _by_proportions(family, [size for _, size in ends])
    if len(sizes) == 1 and sizes[0]:
        return Match(family, [_row(family, sizes[0], name)], True)
    return Match(family, _between(family, sizes[0], sizes[-1], everything, name), False)


def _letters_and_size(text: str) -> tuple[str, Size]:
    """`HE 500 A` is HEA and (500,). Digits outside the size stay among the letters, and match no family."""
    prefix, rest = PREFIX.findall(text.strip())[0]
    size = SIZE.search(rest)
    numbers = tuple(map(float, re.findall(NUMBER, size[0]))) if size else ()
    return re.sub(r"[ ().-]", "", prefix + SIZE.sub("", rest, count=1)), numbers


def _family(letters: str, name: str) -> str:
    for finish, pattern in FINISHES.items():
        if pattern.search(letters):
            letters = pattern.sub("", letters) + finish
            break
    if letters in TUBES:
        raise InputError(
            f'"{name}" needs its finish, which changes the buckling curve: '
            f'write "{name.strip()} hot" (hot-finished) or "{name.strip()} cold" (cold-formed)'
        )
    family = BY_LETTERS.get(SYNONYMS.get(letters, letters))
    if family is None:
        raise UnknownName(f'unknown section or family "{name}"')
    return family


def _by_proportions(family: str, sizes: list[Size]) -> tuple[str, list[Size]]:
    """`L 60x60x6` is `L 60x6`, `L 100x50x6` is of `L unequal`, and `RHS 80x80x4` is `SHS 80x4`."""
    full = [size for size in sizes if len(size) == 3]
    square = [size[0] == size[1] for size in full]
    if family in ("L", "2L") and not all(square):
        return family + " unequal", sizes
    if family.startswith("RHS") and len(sizes) == 1 and any(square):
        family = "S" + family[1:]
    if family in ("L", "2L") or family.startswith("SHS"):
        return family, [size[1:] if len(size) > 1 and size[0] == size[1] else size for size in sizes]
    return family, sizes


def _row(family: str, size: Size, name: str) -> int:
    dimensions, sizes, _ = listing(family)
    if size in sizes:
        return sizes.index(size)
    wanted = (*sorted(size[:2], reverse=True), size[2]) if len(size) == 3 else size
    distance = [[abs(a - b) for a, b in zip(wanted, other, strict=False)] for other in sizes]
    nearest = sorted(range(len(sizes)), key=distance.__getitem__)[: 1 if wanted in sizes else 2]
    options = " or ".join(f'"{dimensions.name[row]}"' for row in sorted(nearest))
    raise InputError(f'unknown section "{name}"; did you mean {options}?')


def _between(family: str, low: Size, high: Size, everything: bool, name: str) -> list[int]:
    """Sizes in the catalogue's order, both ends included. An end may leave out its last numbers, or all."""
    dimensions, sizes, standard = listing(family)
    if high and low[: len(high)] > high[: len(low)]:
        low, high = high, low
    rows = [
        row
        for row, size in enumerate(sizes)
        if low <= size and size[: len(high)] <= high and (everything or standard[row] or size in (low, high))
    ]
    if not rows or max(len(low), len(high)) > len(sizes[0]):
        first, last = dimensions.name[[0, -1]]
        raise InputError(f'"{name}" is not a range of {family}, which runs from {first} to {last}')
    return rows


def every_name() -> list[str]:
    return [*FAMILIES, *(section for family in FAMILIES for section in listing(family).dimensions.name)]


def is_known(name: str) -> bool:
    """Whether the catalogue has a section, a family or a range of this name."""
    try:
        resolve(name)
    except InputError:
        return False
    return True


def is_section(name: str) -> bool:
    return is_known(name) and resolve(name).single


def finish_of(words: str) -> str:
    """The word hot or cold, or nothing if these words mean neither."""
    letters = key(words)
    return next((finish.lower() for finish, pattern in FINISHES.items() if pattern.search(letters)), "")
