"""Find the papers in the package, and pick claims from them. Only what is asked for is imported."""

import importlib
import pkgutil
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from stokes_sym.errors import InputError, unknown
from stokes_sym.ledger.claims import Claim, Paper

_PAPERS = "stokes_sym.papers"
_NUMBER = re.compile(r"(before |after )?([A-Z]?)(\d+(?:\.\d+)*)([a-z]?)")


@dataclass(frozen=True)
class Ledger:
    name: str
    paper: Paper
    claims: tuple[Claim, ...]

    def __post_init__(self) -> None:
        for label, count in Counter(claim.label for claim in self.claims).items():
            if count > 1:
                raise InputError(f"{self.name} has {count} claims {label!r}; give each a part")

    def select(self, label: str) -> tuple[Claim, ...]:
        """Return the claims with this number, or else this alias. 9 stands for 9a and 9b too."""
        wanted = re.compile(re.escape(_key(label)) + ("[a-z]?" if label[-1:].isdigit() else ""))
        own = [c for c in self.claims if any(wanted.fullmatch(_key(n)) for n in _labels(c))]
        other = [c for c in self.claims if any(wanted.fullmatch(_key(n)) for n in c.other_numbers)]
        if not (own or other):
            raise unknown("equation", label, dict.fromkeys(c.equation for c in self.claims))
        return tuple(own or other)


def _labels(claim: Claim) -> tuple[str, str]:
    return claim.equation, claim.label


def _key(label: str) -> str:
    return re.sub(r"[\s()_-]", "", label.replace("§", "section")).lower()


def paper_names() -> list[str]:
    """Return the names of the papers: those of the subpackages, with hyphens."""
    modules = pkgutil.iter_modules(importlib.import_module(_PAPERS).__path__)
    return sorted(module.name.replace("_", "-") for module in modules if module.ispkg)


def load(name: str) -> Ledger:
    """Gather the CLAIMS of every module of a paper. A unique beginning of its name will do."""
    names = paper_names()
    matches = [known for known in names if known.startswith(name.lower().replace("_", "-"))]
    if not name or (name not in names and len(matches) != 1):
        raise unknown("paper", name, names)
    package = importlib.import_module(f"{_PAPERS}.{matches[0].replace('-', '_')}")
    modules = [
        importlib.import_module(f"{package.__name__}.{module.name}")
        for module in pkgutil.iter_modules(package.__path__)
        if not module.name.startswith("_")
    ]
    claims = (claim for module in modules for claim in getattr(module, "CLAIMS", ()))
    return Ledger(matches[0], package.PAPER, _in_order(claims))


def _in_order(claims: Iterable[Claim]) -> tuple[Claim, ...]:
    """Numbered equations, then those of the appendices, then the rest as they were entered."""

    def place(claim: Claim) -> tuple[object, ...]:
        match = _NUMBER.fullmatch(claim.equation)
        if not match:
            return (1,)
        side, appendix, number, letter = match.groups()
        offset = {"before ": -1, None: 0, "after ": 1}[side]
        return 0, appendix, [int(n) for n in number.split(".")], offset, letter

    return tuple(sorted(claims, key=place))
