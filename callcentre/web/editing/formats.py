"""How each kind of value is shown in a box, and read back from it."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from callcentre.data.cells import CellReader
from callcentre.plan.errors import quote
from callcentre.queueing.spectrum import eigenvalue_for, recovery_minutes


class Format(NamedTuple):
    show: Callable[[Any], str]
    read: Callable[[CellReader, str], Any]
    unit: str = ""


def plain(value: float) -> str:
    """With no grouping and never three decimals, so that it reads back the same in any locale."""
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:.2f}".rstrip("0").removesuffix(".")


def _show_share(share: float) -> str:
    return plain(share * 100) + ("%" if 0 < abs(share) < 0.01 else "")


def _read_share(reader: CellReader, text: str) -> float:
    share = reader.share(text)
    if not 0 <= share <= 1:
        raise ValueError(f"{quote(text)} is not between 0% and 100%")
    return share


def _read_factor(reader: CellReader, text: str) -> float:
    factor = round(1 + reader.share(text), 14)
    if not 0.01 <= factor <= 100:
        raise ValueError(f"{quote(text)} is not between −99% and 9,900%")
    return factor


def _read_recovery(reader: CellReader, text: str) -> float:
    minutes = reader.number(text)
    if minutes <= 0:
        raise ValueError(f"{quote(text)} is not possible; it must be greater than 0")
    return eigenvalue_for(minutes)


def _read_list(reader: CellReader, text: str) -> list[float]:
    if re.search(r"\d,\d", text) and not re.search(r"[;\s]", text.strip()):
        text = text.replace(",", " ")
    return [reader.seconds(part) for part in re.split(r",?\s+|;\s*", text.strip(" ,;"))]


TEXT = Format(str, lambda _, text: text.strip())
NUMBER = Format(plain, CellReader.number)
MINUTES = NUMBER._replace(unit="min")
SECONDS = Format(plain, CellReader.seconds, "s")
SECONDS_LIST = Format(lambda values: ", ".join(map(plain, values)), _read_list, "s")
SHARE = Format(_show_share, _read_share, "%")
LARGE_SHARE = Format(_show_share, CellReader.share, "%")
FACTOR = Format(lambda factor: _show_share(round(factor - 1, 12)), _read_factor, "%")
RECOVERY = Format(lambda eigenvalue: plain(recovery_minutes(eigenvalue)), _read_recovery, "min")
