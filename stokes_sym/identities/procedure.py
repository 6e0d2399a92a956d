"""Decide one equation: a proof by normal form, a counter-example, or neither.

The cheap ways come first. Linear assumptions are built into the normal form. Nonlinear ones are
completed to a passive system if they are local, and otherwise used as rewriting rules.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from stokes_sym.errors import InputError
from stokes_sym.identities.averaged import Averaged
from stokes_sym.identities.completion import PRIORITIES, Completion, is_local
from stokes_sym.identities.decision import Decision
from stokes_sym.identities.examples import Search
from stokes_sym.identities.expression import Expression, irreducibles, numerator, tidy
from stokes_sym.identities.jets import Jet
from stokes_sym.identities.linear import led_by_constants
from stokes_sym.identities.nonlinear import follows, leading_constants
from stokes_sym.identities.normal import Atoms, Poly
from stokes_sym.identities.parameters import parameter_choices
from stokes_sym.identities.parts import simplified
from stokes_sym.identities.rational import divisors, over_one_denominator
from stokes_sym.identities.refutation import Refutation, account, confirmed
from stokes_sym.identities.scalars import OutOfReachError
from stokes_sym.identities.sides import Entry, Sides
from stokes_sym.identities.sizes import Budget
from stokes_sym.identities.taylor import taylor_trials
from stokes_sym.identities.wording import poly_text

Normaliser: TypeAlias = Callable[[Sequence[Poly]], list[Poly]]

_COMPLETION_STEPS = 600_000
_STEPS_FOR_A_BETTER_EXAMPLE = 150_000
_STEPS_FOR_AN_EXAMPLE = 1_500_000
_NONLINEAR = (
    "An assumption is not linear with constant coefficients, so both searches are partial.\n"
    "If a coefficient is a constant, declare it as one, with --constant."
)


def decided(sides: Sides) -> Decision:
    try:
        return _Procedure(sides).run()
    except OutOfReachError as error:
        return out_of_reach(error)


def out_of_reach(error: OutOfReachError) -> Decision:
    return Decision("undecided", f"The claim has no normal form, since {error}.", "")


class _Procedure:
    def __init__(self, sides: Sides) -> None:
        self.sides, self.problem, self.uses = sides, sides.problem, sides.size.uses
        self.atoms, self.assumed = self.problem.atoms(
            sides.size.derivatives + 1, "integral" in self.uses
        )
        self.entries = sides.entries(self.problem.leaves(self.atoms))
        self.plain = [entry.gap for entry in self.entries]
        self.given = self.problem.vanishing(self.atoms, self.problem.nonlinear)
        self.normal: Normaliser = partial(simplified, assumed=self.assumed)
        # What a passive system shows: that the claim holds where none of the provisos vanishes.
        self.generic, self.provisos = False, list[Poly]()
        self.conditions: Callable[[Sequence[Jet]], list[Jet] | None] = lambda _: None

    def run(self) -> Decision:
        sides, nonzero = self.sides, divisors(self.atoms)
        if nonzero and (not all(self.normal(nonzero)) or _one_vanishes(nonzero, self.given)):
            raise InputError("a denominator vanishes; check it and the assumptions")
        gaps = self.normal(self.plain)
        if not any(gaps):
            return self._proof()
        self.gaps = [_shorter(a, tidy(b)) for a, b in zip(gaps, self.plain, strict=True)]
        self.choices = list(parameter_choices(self.problem, self.atoms))
        self.constants = self._may_be_nonzero()
        polys = [*self.plain, *nonzero, *self.given]
        search = Search(self.atoms.jets, sides, polys, self.choices)
        return self._nonlinear(search) if self.given else self._linear(search)

    def _may_be_nonzero(self) -> list[Jet]:
        """Return the constants by which a proof may divide, if it says so."""
        problem, jets = self.problem, self.atoms.jets
        unsolved = [] if any(c.fitted for c in self.choices) else problem.on_parameters
        tied = set().union(*(poly.jets() for poly in problem.vanishing(self.atoms, unsolved)))
        return sorted(set(map(Jet, jets.constants)) - problem.may_vanish - tied)

    def _linear(self, search: Search) -> Decision:
        if not self._unused():
            refutation = search.run() or self._at_a_point()
        elif refutation := self._at_a_point():
            refutation = search.run() or refutation
        elif proof := self._by_constants(range(2)):
            return proof
        else:
            refutation = search.run()
        return (None if refutation else self._last_proof()) or self._outcome(refutation)

    def _nonlinear(self, search: Search) -> Decision:
        """Seek a proof with ever more derivatives of the assumptions, and examples in between."""
        follow = partial(follows, self.plain, self.given, self.assumed, self.sides.size)
        if follow(range(1)):
            return self._proof()
        if refutation := self._at_a_point():
            better = search.solve(_STEPS_FOR_A_BETTER_EXAMPLE) if refutation.local else None
            return self._outcome(better or refutation)
        if (self.generic and not self.provisos) or follow(range(1, 2)):
            return self._proof()
        if proof := self._by_constants(range(2)):
            return proof
        # If it holds in general, a long search for an exception would be in vain.
        refutation = search.solve(
            _STEPS_FOR_A_BETTER_EXAMPLE if self.generic else _STEPS_FOR_AN_EXAMPLE
        )
        if refutation:
            return self._outcome(refutation)
        if follow(range(2, self.sides.size.derivatives + 2)):
            return self._proof()
        return self._last_proof() or self._outcome(None if self.generic else search.run())

    def _unused(self) -> list[Poly]:
        """Return the linear assumptions that the normal form misses, since a constant leads."""
        relations = self.problem.vanishing(self.atoms, self.problem.constraints)
        return [*led_by_constants(self.atoms), *(r for r in relations if leading_constants([r]))]

    def _by_cases(self) -> Decision | None:
        nonzero = self.conditions(self.constants)
        return None if nonzero is None else self._proof(nonzero)

    def _last_proof(self) -> Decision | None:
        return self._by_cases() or self._by_constants(range(2, self.sides.size.derivatives + 2))

    def _by_constants(self, orders: range) -> Decision | None:
        """Use the unused assumptions too, and divide by constants if nothing else will do."""
        met = {jet for proviso in self.provisos for jet in proviso.jets()}
        if self.generic and met <= {*self.constants} and (proof := self._by_cases()):
            return proof
        unused = self._unused()
        given = [*self.given, *unused]
        follow = partial(follows, self.plain, given, self.assumed, self.sides.size, orders)
        nonzero = sorted(leading_constants(given).intersection(self.constants))
        try:
            if unused and follow():
                return self._proof()
            return self._proof(nonzero) if nonzero and follow(nonzero) else None
        except InputError:  # they may still have a counter-example
            return None

    def _outcome(self, refutation: Refutation | None) -> Decision:
        decision = self._undecided() if refutation is None else self._false(refutation)
        jets = self.atoms.jets
        ends = [c.arguments[-1] for c in self.atoms.composites.values() if c.name in ("at", "to")]
        met = {j for end in ends for j in end.jets() if jets.is_field(j.generator)}
        advice = {
            f"\nThe level {name} may depend on z here. If it does not, give 'dz({name}) == 0'."
            for name in (jets.names[jet.generator] for jet in met if not jets.free_of_z(jet))
        }
        return replace(decision, evidence=decision.evidence + "".join(sorted(advice)))

    def _at_a_point(self) -> Refutation | None:
        """Complete the assumptions, and return a counter-example if that gives one."""
        for priority in PRIORITIES:
            try:
                return self._completed(priority)
            except InputError:  # with this ranking, integrability is not established
                continue
        return None

    def _completed(self, priority: Sequence[int]) -> Refutation | None:
        problem, sides = self.problem, self.sides
        atoms = Atoms(problem.jets(Budget(_COMPLETION_STEPS)), Expression)
        entries = sides.entries(problem.leaves(atoms))
        plain = [tidy(entry.gap) for entry in entries]
        given = problem.vanishing(
            atoms, [a for a in problem.relations if a not in problem.on_functions]
        )
        if not all(is_local(poly, means=True) for poly in (*plain, *divisors(atoms))):
            return None
        # A solution near one point says nothing at another level.
        elsewhere = self.uses & {"surface", "integral", "level"}
        choices = [choice for choice in self.choices if choice.fitted or not problem.on_functions]
        if not all(map(is_local, given)):
            trials = () if elsewhere else Averaged(sides, atoms, given, choices).trials(priority)
            return next(filter(None, (confirmed(sides, trial) for trial in trials)), None)
        system = Completion(atoms, given, divisors(atoms), priority)

        def normal(polys: Sequence[Poly]) -> list[Poly]:
            return simplified([system.reduced(tidy(poly)) for poly in polys])

        gaps, provisos = normal(plain), system.provisos
        if not any(gaps):
            if not system.roots:
                self.generic, self.provisos = True, provisos
                self.conditions = partial(system.conditions, plain)
            return None
        if elsewhere and any(atoms.jets.is_field(lead.generator) for lead in system.rules):
            return None
        for trial in taylor_trials(system, gaps, [*plain, *given], choices, "mean" in self.uses):
            if refutation := confirmed(sides, trial):
                if not (provisos or system.roots or elsewhere):
                    self.gaps = min(gaps, self.gaps, key=lambda g: sum(len(p.terms) for p in g))
                    self.entries, self.normal = entries, normal
                return refutation
        return None

    def _proof(self, nonzero: Sequence[Jet] = ()) -> Decision:
        sides, uses = self.sides, self.uses
        means = ["the assumptions"] * bool(self.problem.assumptions or self.problem.inequalities)
        if any(self.plain) and uses & {"integral", "between"}:
            means.append("integration by parts")
        divisions = (c.arguments[0] for c in self.atoms.composites.values() if c.name == "1/")
        stated = [self.atoms.jet(jet).terms for jet in nonzero]
        provisos = ["no denominator vanishes"] * any(d.terms not in stated for d in divisions)
        if "log" in uses:
            provisos.append("each root and logarithm has a positive argument")
            if uses & {"mean", "surface", "level", "integral", "between"}:
                provisos[-1] += " at every level and phase in the claim"
        names = (self.atoms.jets.names[jet.generator] for jet in sorted(nonzero))
        provisos += [f"{name} != 0" for name in names if name != "pi"]
        provisos += ["the fields decay with depth"] * (any(self.plain) and "integral" in uses)
        provisos += dict.fromkeys(f"{poly_text(rate)} > 0" for rate in self.atoms.rates)
        return Decision(
            "holds",
            f"Left minus right reduces exactly to {sides.using or 0}"
            + (f" through eps^{sides.order}" if sides.order else "")
            + (f", by {' and '.join(means)}" if means else "")
            + (f", wherever {' and '.join(provisos)}." if provisos else ".")
            + (" That is given to vanish." if sides.using else ""),
        )

    def _residual(self) -> tuple[str, list[str]]:
        residual, lines = self.sides.written(self.gaps, poly_text)
        return residual, [f"L{self.sides.gap_name[1:]} is", *lines]

    def _undecided(self) -> Decision:
        residual, lines = self._residual()
        lines.append("That did not reduce to zero, but no counter-example was found.")
        if self.provisos:
            lines += self._exceptions()
        elif self.given:
            lines.append(_NONLINEAR)
        return Decision("undecided", "\n".join(lines), residual)

    def _exceptions(self) -> list[str]:
        texts = list(map(poly_text, self.provisos))
        return [
            f"The claim holds wherever none of these vanishes: {', '.join(texts)}.",
            f"If you know that, give it, as in '{texts[-1]} != 0'.",
        ]

    def _false(self, refutation: Refutation) -> Decision:
        residual, lines = self._residual()
        try:
            factor = None if self.sides.using else _ratio(self.entries, self.normal)
        except InputError:  # the budget is spent, and the verdict does not need this
            factor = None
        if factor is not None:
            fault = "sign" if factor == -1 else "factor"
            lines.insert(0, f"The left side is {factor} times the right side: a wrong {fault}.")
        more, fields, functions, place = account(self.sides, refutation)
        point = {name: Fraction(value) for name, value in place.items()}
        evidence = "\n".join(lines + more + (self._exceptions() if self.provisos else []))
        return Decision(
            "false", evidence, residual, factor, fields, functions, point, refutation.local
        )


def _one_vanishes(divisors: Sequence[Poly], given: Sequence[Poly]) -> bool:
    """Whether a product of the divisors is given to vanish."""
    known = irreducibles(divisors).keys()
    return any(own and own.keys() <= known for own in (irreducibles([r]) for r in given))


def _shorter(reduced: Poly, plain: Poly) -> Poly:
    return min(reduced, plain, key=lambda gap: len(gap.terms))


def _ratio(entries: Sequence[Entry[Poly]], normal: Normaliser) -> Fraction | None:
    """Return c if the left side is c times the right side."""
    both = normal([side for entry in entries for side in entry])
    pairs = list(zip(both[::2], both[1::2], strict=True))
    first = next((pair for pair in pairs if pair[1]), pairs[0])
    left, right = map(tidy, over_one_denominator(first)[0])
    monomial = next(iter(right.terms), None)
    if monomial is None or monomial not in left.terms:
        return None
    ratio = left.terms[monomial] / right.terms[monomial]
    if any(numerator(a - b.scale(ratio)) for a, b in pairs):
        return None
    return Fraction(int(ratio.p), int(ratio.q))
