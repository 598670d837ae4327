"""Every setting, declared once. The flag, the file key and the widget derive from that."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Integral, Real
from typing import Any, NamedTuple, Self

from rehue.catalog import METHODS, title_of
from rehue.errors import UsageError

MAX_SWAPS = 16
BOLD_FROM_SEVERITY = 0.8
"""Below it, a viewer sees enough red and green to name them, and the automatic style is natural."""


@dataclass(frozen=True)
class Choice:
    """One of a few names, each with the words that the panel shows."""

    labels: Mapping[str, str]
    aliases: Mapping[str, str] = field(default_factory=dict)

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.labels)

    def parse(self, value: object) -> str | None:
        name = value.strip().lower() if isinstance(value, str) else ""
        return name if name in self.labels else self.aliases.get(name)


class Proportion:
    """A number from 0 to 1, which people also write as a percentage or with a decimal comma."""

    allowed = "a number from 0 to 1, or a percentage such as 60%"

    def parse(self, value: object) -> float | None:
        if isinstance(value, bool) or not isinstance(value, Real | str):
            return None
        text = str(value).strip().replace(",", ".")
        try:
            number = float(text[:-1]) / 100 if text.endswith("%") else float(text)
        except ValueError:
            return None
        return number if 0 <= number <= 1 else None


class Switch:
    """On or off."""

    allowed = "true or false"

    def parse(self, value: object) -> bool | None:
        word = str(value).strip().lower()
        if word in ("true", "yes", "on", "1"):
            return True
        return False if word in ("false", "no", "off", "0") else None


def hex_from_text(text: str) -> str | None:
    """A color as `#rrggbb`, from 3 or 6 hex digits or from its name in CSS."""
    word = text.strip().lower()
    if digits := re.fullmatch("#?([0-9a-f]{3}|[0-9a-f]{6})", word):
        return "#" + "".join(digit * (6 // len(digits[1])) for digit in digits[1])
    from PIL import ImageColor

    name = re.sub(r"[\s_-]", "", word)
    return "#" + bytes(ImageColor.getrgb(name)).hex() if name in ImageColor.colormap else None


def _text_from_color(color: object) -> str:
    """A program may give red, green and blue as numbers."""
    if isinstance(color, str) or not isinstance(color, Iterable):
        return str(color)
    channels = list(color)
    if len(channels) != 3 or not all(isinstance(each, Integral) and 0 <= int(each) <= 255 for each in channels):
        raise UsageError(f"swaps: {color!r} is no color. Give three whole numbers from 0 to 255, as in (215, 58, 73).")
    return "#" + bytes(channels).hex()


class Swap(NamedTuple):
    """Both colors are `#rrggbb`."""

    source: str
    target: str

    def __str__(self) -> str:
        return f"{self.source}={self.target}"


class Swaps:
    """One `FROM=TO` or a list of them. Pairs and a mapping will do too, and "none" is no swap."""

    allowed = 'a list such as ["#d73a49=#0050ff", "green=gold"]'

    def parse(self, value: object) -> tuple[Swap, ...] | None:
        if isinstance(value, Mapping):
            value = list(value.items())
        entries = [value] if isinstance(value, str) else value
        if not isinstance(entries, list | tuple):
            return None
        if [str(entry).strip().lower() for entry in entries] == ["none"]:
            return ()
        swaps: dict[Swap, str] = {}
        for entry in entries:
            text = "=".join(map(_text_from_color, entry)) if isinstance(entry, list | tuple) else str(entry)
            swap = self._parse_one(text)
            if earlier := next((swaps[each] for each in swaps if each.source == swap.source), None):
                raise UsageError(f"swaps: {earlier!r} and {text!r} both swap {swap.source}. Remove one.")
            if len(swaps) == MAX_SWAPS:
                raise UsageError(f"swaps: {text!r} is one too many. There can be at most {MAX_SWAPS}.")
            swaps[swap] = text
        return tuple(swaps)

    def _parse_one(self, text: str) -> Swap:
        sides = [side.strip() for side in text.split("=")]
        if len(sides) != 2 or not all(sides):
            raise UsageError(f'swaps: {text!r} is not FROM=TO. Write each swap like "#d73a49=#0050ff", in quotes.')
        source, target = map(hex_from_text, sides)
        if not (source and target):
            wrong, advice = sides[1 if source else 0], "Give hex such as #d73a49, or a CSS name such as crimson."
            raise UsageError(f"swaps: in {text!r}, {wrong!r} is no color. {advice}")
        return Swap(source, target)


Kind = Choice | Proportion | Switch | Swaps


@dataclass(frozen=True)
class Declaration:
    label: str
    kind: Kind
    help: str


def _aliases(type: str, stem: str, color: str) -> dict[str, str]:
    endings = "", "opia", "ope", "opic", "omaly", "omalous"
    return dict.fromkeys([f"{color}-weak", f"{color}-blind", *(stem + ending for ending in endings)], type)


TYPES = Choice(
    {"protan": "Red-weak (protan)", "deutan": "Green-weak (deutan)", "tritan": "Blue-weak (tritan)"},
    aliases={
        **_aliases("protan", "protan", "red"),
        **_aliases("deutan", "deuteran", "green"),
        **_aliases("tritan", "tritan", "blue"),
    },
)
METHOD_NAMES = Choice({name: title_of(name) for name in METHODS})
STYLES = Choice({"auto": "Automatic", "natural": "Natural", "bold": "Bold"})
MODELS = Choice(
    {"auto": "Automatic", "machado": "Machado 2009", "brettel": "Brettel 1997", "vienot": "Viénot 1999"},
    aliases={"viénot": "vienot"},
)


def _setting(default: object, label: str, kind: Kind, help: str) -> Any:
    return field(default=default, metadata={"declaration": Declaration(label, kind, help)})


@dataclass(frozen=True)
class Settings:
    type: str = _setting("deutan", "Color vision", TYPES, "The kind of color blindness.")
    severity: float = _setting(1.0, "Severity", Proportion(), "From 0 (normal vision) to 1, or a percentage.")
    method: str = _setting("adaptive", "Method", METHOD_NAMES, "How to recolor.")
    strength: float = _setting(1.0, "Strength", Proportion(), "How much of the recoloring to apply, 0 to 1.")
    as_seen: bool = _setting(False, "Show as this viewer sees it", Switch(), "Show the result as the viewer sees it.")
    model: str = _setting("auto", "Vision model", MODELS, "The simulation; auto is Machado, or Brettel for tritans.")
    exaggerate: bool = _setting(False, "Exaggerate", Switch(), "With pca, stretch colors to full chroma.")
    mirror: bool = _setting(False, "Mirror", Switch(), "Flip the camera's picture left to right.")
    patterns: bool = _setting(False, "Patterns", Switch(), "Put textures on the colors that this viewer confuses.")
    swaps: tuple[Swap, ...] = _setting((), "Swaps", Swaps(), "Show one color as another, each in hex or by CSS name.")
    style: str = _setting(
        "auto", "Style", STYLES, "natural keeps colors' names, bold turns greens blue; auto is bold from severity 0.8."
    )

    @property
    def style_in_force(self) -> str:
        """`natural` or `bold`."""
        if self.style != "auto":
            return self.style
        return "bold" if self.severity >= BOLD_FROM_SEVERITY else "natural"

    @property
    def method_alone(self) -> Self:
        """Without the steps that follow the method."""
        return replace(self, swaps=(), patterns=False, as_seen=False)

    def changed(self, **values: object) -> Self:
        """A copy with these values, each read as people write it."""
        return replace(self, **{name: parse(name, value) for name, value in values.items()})


DECLARATIONS: dict[str, Declaration] = {each.name: each.metadata["declaration"] for each in fields(Settings)}


def key_of(name: str) -> str:
    """A setting's spelling as a flag and in the file."""
    return name.replace("_", "-")


def flags_for(values: Mapping[str, Any]) -> list[str]:
    """The words that give a command these settings."""
    words = []
    for name, value in values.items():
        match DECLARATIONS[name].kind:
            case Switch():
                words.append(f"--{'' if value else 'no-'}{key_of(name)}")
            case Swaps():
                words += [f"--swap={each}" for each in value or ["none"]]
            case _:
                words.append(f"--{key_of(name)}={value}")
    return words


def parse(name: str, value: object) -> Any:
    kind = DECLARATIONS[name].kind
    parsed = kind.parse(value)
    if parsed is None:
        raise UsageError(f"{key_of(name)} must be {kind.allowed}, not {value!r}.")
    return parsed
