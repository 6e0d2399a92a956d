"""The time of `stokes-sym check` on textbook identities, against that of importing SymPy."""

import time

import stokes_sym as ss
from benchmarks.measure import command_cost, print_table, python_cost, verdict
from benchmarks.textbook import IDENTITIES, misprints

TARGET = 5
_REPEATS = 3
_SHOWN = 5


def _best(cost, *arguments):
    return min(cost(*arguments).seconds for _ in range(_REPEATS))


def _seconds(identity, expected):
    start = time.perf_counter()
    found = ss.check(identity.claim, **identity.fields).verdict
    assert found == expected, f"{identity.claim} is {found}"
    return time.perf_counter() - start


def _command(identity):
    yield from ("check", identity.claim)
    for group, names in identity.fields.items():
        for name in names:
            yield from (f"--{group.removesuffix('s')}", name)


def main():
    """Time every claim in this process, and then the slowest as whole commands."""
    sympy = _best(python_cost, "-c", "import sympy")
    start = _best(command_cost, "check", "1 == 1")
    ss.check("1 == 1")
    slowest = sorted(IDENTITIES, key=lambda identity: -_seconds(identity, "holds"))[:_SHOWN]
    rows = [["`import sympy`", f"{sympy:.2f}", "1", ""]]
    rows += [["`check '1 == 1'`", f"{start:.2f}", f"{start / sympy:.1f}", ""]]

    def row(title, seconds):
        return [
            title,
            f"{seconds:.2f}",
            f"{seconds / sympy:.1f}",
            verdict(seconds < TARGET * sympy),
        ]

    rows += [row(identity.title, _best(command_cost, *_command(identity))) for identity in slowest]
    # A false claim ends with status 1, so these are timed here, and the start is added.
    wrong = [i._replace(claim=claim) for i in IDENTITIES for claim in [*misprints(i.claim)][:1]]
    times = sorted(
        ((_seconds(identity, "false"), identity.title) for identity in wrong), reverse=True
    )
    rows += [row(f"{title}, misprinted", start + seconds) for seconds, title in times[:_SHOWN]]
    print(f"The slowest of {len(IDENTITIES)} identities, and of {len(wrong)} misprints.\n")
    print_table(["Claim", "Seconds", "Times `import sympy`", f"Under {TARGET}"], rows)


if __name__ == "__main__":
    main()
