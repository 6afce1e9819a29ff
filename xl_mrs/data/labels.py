"""From the lists, arrays and data frames that a caller gives, to the matrices and names that a table keeps."""

import re
import unicodedata
from datetime import datetime, time

import numpy as np

_POINT_ZERO = re.compile(r"(?<!\S)(\d+)[.,]0{1,2}(?!\S)")


def label(value: object) -> str:
    """A name as text. Spreadsheets hold the name 7 as 7.0."""
    return f"{value:.0f}" if isinstance(value, float) and value.is_integer() else str(value)


def folded(text: str) -> str:
    """A name as it is compared with another spelling of it: without letter case or spaces."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def period_label(value: object) -> str:
    """A period as text. A date has no time of day."""
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, "auto"))
    return label(value.date() if isinstance(value, datetime) and value.time() == time() else value).strip()


def without_point_zero(text: str) -> str:
    """The text with 2023 for 2023.0, which is how pandas and others save a year."""
    return _POINT_ZERO.sub(r"\1", text)


def is_blank(value: object) -> bool:
    """Whether the value is None, spaces, or a data frame's mark for a missing value."""
    text = str(value)
    return not text.strip() or (not isinstance(value, str) and text in ("None", "nan", "NaT", "<NA>"))
