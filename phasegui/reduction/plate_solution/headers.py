"""The headers of solved images."""

import re
from dataclasses import dataclass
from functools import cached_property

from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.files.astro.keywords import Keywords
from phasegui.files.source import Source
from phasegui.reduction.plate_solution.cards import HeaderCard, looks_like_header, read_cards
from phasegui.reduction.plate_solution.celestial_frames import APPARENT, GALACTIC
from phasegui.reduction.plate_solution.site import HeaderSite, read_site
from phasegui.reduction.plate_solution.world_coordinates import WorldCoordinates, has_celestial_axes, solution_cards


@dataclass(frozen=True)
class ImageHeader:
    """The header of one solved image."""

    name: str
    """The file's, with the extension's number in brackets if the file holds several solved images."""
    cards: tuple[HeaderCard, ...]

    @cached_property
    def by_keyword(self) -> dict[str, HeaderCard]:
        return {card.keyword: card for card in self.cards}

    @cached_property
    def world(self) -> WorldCoordinates:
        try:
            return WorldCoordinates(self.cards)
        except InputError as error:
            raise InputError(error.finding.at(self.name)) from None

    def checked(self) -> "ImageHeader":
        """Raises InputError now for a header that cannot be used, before any row is read."""
        _ = self.world
        return self

    @cached_property
    def site(self) -> HeaderSite | None:
        return read_site(self.by_keyword)

    @cached_property
    def frame(self) -> tuple[str, Finding | None]:
        """By our name for it, or else by the header's; and any doubt about it."""
        if self.world.is_galactic:
            return GALACTIC, None
        keywords = ("RADESYS", "RADECSYS", "EQUINOX", "EPOCH")
        stated = {card.keyword: card.number or card.value for card in self.cards if card.keyword in keywords}
        system = str(stated.get("RADESYS") or stated.get("RADECSYS"))
        if system.upper() == "GAPPT":
            return APPARENT, None
        frame, doubt = Keywords(stated).frame
        if frame == "date":  # which leaves open whether aberration is in it
            return system, doubt
        return frame or "icrs", doubt

    @cached_property
    def size(self) -> tuple[float, float] | None:
        """The image's width and height in pixels."""
        for keywords in (("IMAGEW", "IMAGEH"), ("ZNAXIS1", "ZNAXIS2"), ("NAXIS1", "NAXIS2")):
            width, height = (self.by_keyword[each].number if each in self.by_keyword else None for each in keywords)
            if width and height:
                return width, height
        return None

    @property
    def file_name(self) -> str:
        return re.sub(r"\[\d+\]$", "", self.name)

    @property
    def image_names(self) -> tuple[str, ...]:
        """What a table may call the image."""
        own_name = self.by_keyword.get("FILENAME")
        return (self.name, own_name.value) if own_name else (self.name,)


def read_headers(source: Source) -> tuple[ImageHeader, ...]:
    """Those of a file's solved images. An extension inherits the time and the place from the primary header."""
    if not looks_like_header(source):
        raise InputError(found.NOT_A_HEADER().at(source.name))
    all_cards = read_cards(source)
    solved = {number: cards for number, cards in enumerate(all_cards) if has_celestial_axes(cards)}
    if not solved:
        raise InputError(found.NO_CELESTIAL_AXES().at(source.name))
    inherited = () if 0 in solved else all_cards[0]
    headers: dict[tuple[HeaderCard, ...], ImageHeader] = {}
    for number, cards in solved.items():
        own_keywords = {card.keyword for card in cards}
        whole = (*(card for card in inherited if card.keyword not in own_keywords), *cards)
        # The planes of errors and masks that go with an image repeat its solution.
        headers.setdefault(solution_cards(cards), ImageHeader(f"{source.name}[{number}]", whole))
    first, *others = headers.values()
    named = (first, *others) if others else (ImageHeader(source.name, first.cards),)
    return tuple(header.checked() for header in named)
