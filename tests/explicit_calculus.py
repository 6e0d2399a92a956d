"""The language of `check` worked out by SymPy on explicit fields: an independent oracle."""

import itertools

import sympy as sp

from stokes_sym.reading.syntax import parse_relation

x, y, z, t, alpha = sp.symbols("x y z t alpha", real=True)
POINT = {x: sp.Rational(3, 7), y: sp.Rational(5, 11), z: -sp.Rational(2, 13), t: 1.1, alpha: 0.9}
PHASES = 8  # exact for harmonics below the eighth


def each(function):
    return lambda f: f.applyfunc(function) if f.is_Matrix else function(f)


def grad(f):
    rows = [f.diff(s) for s in (x, y, z)]
    return sp.Matrix([row.T for row in rows] if f.is_Matrix else rows)


def div(a):
    columns = [sum(a[i, j].diff(s) for i, s in enumerate((x, y, z))) for j in range(a.cols)]
    return sp.Matrix(columns) if columns[1:] else columns[0]


def dot(a, b):
    return a * b if a.cols == 3 else b.T * a if b.cols == 3 else a.dot(b)


def between(f, bottom, top):
    if f.is_polynomial(z):
        primitive = sp.Poly(f, z).integrate().as_expr()
        return primitive.xreplace({z: top}) - primitive.xreplace({z: bottom})
    return sp.Integral(f.xreplace({z: (s := sp.Dummy())}), (s, bottom, top))


def curl(a):
    return sp.Matrix([grad(a[k])[j] - grad(a[j])[k] for j, k in ((1, 2), (2, 0), (0, 1))])


def advect(a, b):
    return each(lambda f: a.dot(grad(f)))(b)


def mean(f):
    if not f.has(alpha):
        return f
    return sp.Add(*(f.xreplace({alpha: 2 * sp.pi * j / PHASES}) for j in range(PHASES))) / PHASES


def depth_integral(f):
    result = 0
    for term in sp.Add.make_args(sp.expand(f)):
        scale, profile = term.as_independent(z, as_Add=False)
        if scale != 0:
            n, rate = sp.Poly(sp.cancel(z * profile.diff(z) / profile), z).all_coeffs()[::-1]
            assert rate > 0, "the integrand must decay"
            result += scale * (-1) ** n * sp.factorial(n) / rate ** (n + 1)
    return sp.S(result)


FUNCTIONS = {
    "grad": grad,
    "div": div,
    "curl": curl,
    "laplacian": lambda f: f.diff(x, 2) + f.diff(y, 2) + f.diff(z, 2),
    "dot": dot,
    "cross": lambda a, b: a.cross(b),
    "advect": advect,
    "lie": lambda a, b: advect(a, b) - advect(b, a) if b.is_Matrix else advect(a, b),
    "mean": each(mean),
    "surface": lambda f: f.xreplace({z: sp.S.Zero}),
    "depth_integral": lambda f, *ends: each(
        lambda part: between(part, *ends) if ends else depth_integral(part)
    )(f),
    "at": lambda f, level: f.xreplace({z: level}),
    "outer": lambda a, b: a * b.T,
    "transpose": sp.transpose,
    "trace": sp.trace,
    "det": sp.det,
    "ddot": lambda a, b: sp.trace(a.T * b),
    **dict.fromkeys(("abs", "norm"), lambda a: sp.sqrt(a.dot(a) if a.is_Matrix else a**2)),
    **{name: getattr(sp, name) for name in "exp log sqrt sin cos tan sinh cosh tanh".split()},
} | {f"d{s}": lambda f, s=s: f.diff(s) for s in (x, y, z, t)}


def unspecified(text, fields):
    name, _, indices = text.replace("'", "1").replace("1", "_1", "_" not in text).partition("_")
    variables, body = fields[name].args
    for index in indices:
        body = body.diff(variables[int(index) - 1])
    return sp.Lambda(variables, body)


def value(node, fields):
    if node.kind == "number":
        return sp.Rational(node.text)
    if node.kind == "name":
        return {"x": x, "y": y, "z": z, "t": t, "pi": sp.pi, "identity": sp.eye(3), **fields}[
            node.text
        ]
    first, *rest = (value(child, fields) for child in node.children)
    if node.kind == "call":
        return (FUNCTIONS.get(node.text) or unspecified(node.text, fields))(first, *rest)
    return {
        "sum": lambda: sum(rest, first),
        "product": lambda: sp.prod(rest, first),
        "negative": lambda: -first,
        "inverse": lambda: 1 / first,
        "power": lambda: first ** rest[0],
        "list": lambda: sp.Matrix([first, *rest]),
        "component": lambda: first[*map("xyz".index, node.text), *[0] * (first.cols == 1)],
    }[node.kind]()


def gaps(equation, fields):
    """Return the components of left minus right, for each link of a chain."""
    sides = [value(side, fields) for side in parse_relation(equation)[0]]
    links = [a if b == 0 else b if a == 0 else a - b for a, b in itertools.pairwise(sides)]
    return [part for link in links for part in (link if link.is_Matrix else [link])]


def vanishes(expression, point):
    numbers = {s: sp.Float(sp.Rational(str(point.get(s.name, n))), 60) for s, n in POINT.items()}
    return abs(expression.xreplace(numbers).evalf(60, maxn=60)) < 1e-30


def is_true(equation, fields, point=None):
    """Whether LEFT == RIGHT to 30 digits, at a general point or at the one given by names."""
    return all(vanishes(gap, point or {}) for gap in gaps(equation, fields))


def confirm(decision, claim, given=()):
    """Assert that the counter-example meets the assumptions and breaks the claim."""
    fields, point = decision.counter_example, decision.point
    for assumption in given:
        if "==" not in assumption:
            gap = gaps(assumption, fields)[0].subs({s: point.get(s.name, 0) for s in POINT})
            assert gap > 0 if ">" in assumption else gap < 0
        else:
            assert is_true(assumption, fields, point if decision.local else None), fields
    assert not is_true(claim, fields, point), fields
