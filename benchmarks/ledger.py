"""The time of `stokes-sym verify`, as whole commands, against that of importing SymPy."""

from benchmarks.measure import command_cost, print_table, python_cost, verdict
from stokes_sym.ledger.catalogue import load, paper_names

TARGET_PAPER = "vanneste-young-2022"
TARGETS = {("verify",): 15, ("verify", TARGET_PAPER): 10}
_REPEATS = 3
_IDENTITY = "curl(cross(a, b)) == a*div(b) - b*div(a) - lie(a, b)"


def _best(cost, *arguments):
    return min(cost(*arguments).seconds for _ in range(_REPEATS))


def main():
    sympy = _best(python_cost, "-c", "import sympy")
    counts = {name: len(load(name).claims) for name in paper_names()}
    commands = {f"`verify {name}`, {n} claims": ["verify", name] for name, n in counts.items()}
    commands[f"`verify`, all {sum(counts.values())} claims"] = ["verify"]
    commands[f"`verify {TARGET_PAPER}:25`"] = ["verify", f"{TARGET_PAPER}:25"]
    commands["`check`, the curl of a cross product"] = [
        *("check", _IDENTITY),
        *("--vector", "a", "--vector", "b"),
    ]
    rows = [["`import sympy`", f"{sympy:.2f}", "1", "", ""]]
    for title, arguments in commands.items():
        seconds = _best(command_cost, *arguments)
        goal = ["", ""]
        if target := TARGETS.get(tuple(arguments)):
            goal = [f"under {target}", verdict(seconds < target * sympy)]
        rows.append([title, f"{seconds:.2f}", f"{seconds / sympy:.1f}", *goal])
    print_table(["Command", "Seconds", "Times `import sympy`", "Target", ""], rows)


if __name__ == "__main__":
    main()
