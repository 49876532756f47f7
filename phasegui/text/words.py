"""The names that people use for frames, time scales and models."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
import polars as pl

from phasegui.core.reflectance import MODELS
from phasegui.core.timescales import SCALES
from phasegui.core.vectors import Ints

ALREADY_CORRECTED = "none"
"""The model of a direction that is the centre's already."""

_FRAMES = {
    "icrs": r"(?:icrs|icrf[23]?|gcrs|gcrf|fk5|(?:j|eme|emej|mj)?2000)+",
    "fk4": r"(?:fk4|(?:b|eme|m)?1950|m50)+",
    "date": r"(?:true)?(?:of)?date|true(?:equator)?(?:andequinox)?ofdate|"
    r"tod(?:earth)?|tete|apparent|app|jnow|gappt|geoapp",
    "mod": r"mean(?:equator)?(?:and)?(?:equinox)?ofdate|modearth",
    "teme": r"teme(?:ofdate)?",
}
FRAME_WORDS = "|".join([*(f"(?:{words.removesuffix('+')})" for words in _FRAMES.values()), r"[bj]?(?:18|19|20)\d\d"])
"""Like SCALE_WORDS, it is a pattern for a squashed word."""
_SCALES = {
    "ut": "utc",
    "gmt": "utc",
    "z": "utc",
    "tdt": "tt",
    "gpst": "gps",
    "utcg": "utc",
    "taig": "tai",
    "tdtg": "tt",
    "iat": "tai",
} | {name: name for name in SCALES}
SCALE_WORDS = "|".join(sorted(_SCALES, key=len, reverse=True))
_MODELS = {"lambertian": "lambert", ALREADY_CORRECTED: ALREADY_CORRECTED} | {
    name.replace("-", ""): name for name in MODELS
}


def squash(text: str) -> str:
    """Lower-case letters and digits alone, with the usual symbols spelled out."""
    text = re.sub(r"(?<=\d)\.0+\b", "", unicodedata.normalize("NFKD", text.replace("º", "°")).lower())
    for symbol, word in (("°", "deg"), ("′′", '"'), ("''", '"'), ('"', "arcsec"), ("α", "ra"), ("δ", "dec")):
        text = text.replace(symbol, word)
    return re.sub(r"[\W_]+", "", text.replace("σ", "sigma").replace("☉", "sun"))


def frame_named(text: str) -> str | None:
    """One of FRAMES, or one that is converted: "mod", "teme", or another mean equinox such as "B1900"."""
    word = squash(text)
    if word == "mod":  # not among the words in a column's name, where it may be short for model
        return word
    for frame, words in _FRAMES.items():
        if re.fullmatch(words, word):
            return frame
    if word in ("1855", "1875", "1900", "2050"):
        return ("J" if word == "2050" else "B") + word
    match = re.fullmatch(r"[BJ](?:18|19|20)[0-9][0-9](?:\.[0-9]{1,9})?", text.strip().upper())
    return match[0].removesuffix(".0") if match else None


def equinox_named(text: str) -> str | None:
    """The same for text that surely names a frame, where any year is an equinox."""
    if re.fullmatch(r"(?:18|19|20)\d\d(?:\.\d+)?", text):
        text = f"{'B' if float(text) < 1984 else 'J'}{float(text):.10g}"
    return frame_named(text)


def scale_named(text: str) -> str | None:
    """A realisation in brackets, as in TT(TAI) or UTC(NIST), is the same scale."""
    return _SCALES.get(squash(re.sub(r"(?<=[A-Z1])\(\w+\)\s*$", "", text)))


def model_named(text: str) -> str | None:
    """One of MODELS, or ALREADY_CORRECTED."""
    return _MODELS.get(squash(text))


def distinct(cells: pl.Series) -> tuple[list[str], Ints]:
    """The different texts in a column ("" for an empty cell), and each row's index among them."""
    if len(cells) == 1 or (len(cells) and cells.eq_missing(cells[0]).all()):
        return [cells[0] or ""], np.zeros(len(cells), dtype=np.int64)
    filled = cells.fill_null("")
    texts = filled.unique(maintain_order=True)
    index = filled.replace_strict(texts, pl.int_range(len(texts), eager=True), return_dtype=pl.Int64)
    return texts.to_list(), index.to_numpy()


def words_at(words: Sequence[str | None], index: Ints) -> pl.Series:
    """The reverse of `distinct`."""
    if len(index) and (index == index[0]).all():
        return pl.Series([words[index[0]] or None], dtype=pl.String).new_from_index(0, len(index))
    return pl.Series([word or None for word in words], dtype=pl.String).gather(index)


def sentence(text: str) -> str:
    """A clause with a capital and a final stop."""
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")
