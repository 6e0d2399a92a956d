"""Sheared, growing, divergent and complex flows."""

import tempfile
from pathlib import Path

from benchmarks.measure import command_cost, print_table, python_cost, verdict

ORDER, TARGET = 4, 10
THETA = "(k*x - omega*t)"
SHEAR = f'order.0.velocity = ["U(z)", 0, 0]\norder.1.streamfunction = "f(z)*cos{THETA}"'
FLOWS = {
    "one wave on an unspecified U(z)": SHEAR,
    "an oblique wave on U(z) and V(z)": """order.0.velocity = ["U(z)", "V(z)", 0]
        order.1.potential = "a*exp(sqrt(k^2 + l^2)*z)*sin(k*x + l*y - omega*t)" """,
    "a complex mode that grows on U(z)": """imaginary = "i"
        complex = "phi c"
        order.0.velocity = ["U(z)", 0, 0]
        order.1.streamfunction = "Re(phi(z)*exp(i*k*(x - c*t)))" """,
    "a divergent equatorial mode": f"""divergent = true
        order.1.velocity = ["P(y)*sin{THETA}", "V(y)*cos{THETA}", 0]""",
}


def main():
    unit = min(python_cost("-c", "import sympy").seconds for _ in range(3))
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "flow.toml")
        for name, text in FLOWS.items():
            path.write_text(text)
            for mean in ("solenoidal", "classical"):
                cost = command_cost("derive", path, "--order", ORDER, "--mean", mean, "--to=json")
                ratio = cost.seconds / unit
                target = [TARGET, verdict(ratio < TARGET)] if text == SHEAR else ["", ""]
                rows.append([name, mean, f"{cost.seconds:.2f} s", f"{ratio:.1f}", *target])
    header = [f"Whole `derive` command, order {ORDER}", "Mean", "Time", "Imports of SymPy"]
    print_table([*header, "Target", ""], rows)
