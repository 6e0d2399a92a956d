"""C99: a scalar is returned, and a vector is written to `out`."""

from stokes_sym.output.code.printer import ELEMENTARY, Body, Printer, calls, separated
from stokes_sym.output.code.routine import Routine

FAST_FLAGS = "-O3 -march=native -fno-math-errno -fno-trapping-math"
_INDENT = "    "
_LIBRARY = (
    f"{ELEMENTARY} atan2 cbrt ceil copysign drem erf erfc exp2 exp10 expm1 fabs fdim finite floor "
    "fma fmax fmin fmod frexp gamma hypot ilogb j0 j1 jn ldexp lgamma llrint llround log10 log1p "
    "log2 logb lrint lround modf nan nearbyint nextafter nexttoward pow remainder remquo rint "
    "round scalb scalbln scalbn significand sincos tgamma trunc y0 y1 yn cabs carg cproj"
)
_IN_LIBMVEC = f"{ELEMENTARY.removeprefix('sqrt ')} expm1 erf erfc pow atan2".split()
_IF_VECTORS = """\
/* With -fno-math-errno, gcc may take several points at once through glibc's vector functions. */
#if defined __NO_MATH_ERRNO__ && defined __x86_64__ && defined __GLIBC__ && __GNUC__ >= 6 \\
    && __GLIBC_MINOR__ >= 35 && !defined __clang__ && !defined __cplusplus && !defined fmax"""
# A call of the library's fmax or fmin would keep gcc from taking several points at once.
_EXTREMES = {"max": ">", "min": "<"}
_BESSEL_I = """
    /* The power series, whose terms all have one sign. */
    static double bessel_i(int order, double x)
    {
        const int n = order < 0 ? -order : order;
        double term = 1.0;
        for (int m = 1; m <= n; m++) term *= 0.5 * x / m;
        double sum = term;
        for (int m = 1; fabs(term) > 1e-17 * fabs(sum); m++) {
            term *= 0.25 * x * x / ((double)m * (m + n));
            sum += term;
        }
        return sum;
    }
"""
_BESSEL_K = """
    /* The trapezium rule on the integral of exp(-x cosh t) cosh(n t) over t > 0. */
    static double bessel_k(int n, double x)
    {
        if (!(x > 0.0)) return x < 0.0 ? NAN : 1.0 / fabs(x);
        if (x > 1e4) return 0.0;
        const double step = 0.2 / sqrt(1.0 + 0.2 * (x + fabs((double)n)));
        double term = 1.0, sum = 0.5;
        for (int m = 1; term > 1e-17 * sum; m++) {
            const double t = m * step, half = sinh(0.5 * t), decay = -2.0 * x * half * half;
            term = 0.5 * (exp(decay + n * t) + exp(decay - n * t));
            sum += term;
        }
        return step * sum * exp(-x);
    }
"""
_HERMITE = """
    static double hermite(int n, double x)
    {
        double before = 0.0, now = 1.0;
        for (int m = 0; m < n; m++) {
            const double next = 2.0 * (x * now - m * before);
            before = now;
            now = next;
        }
        return now;
    }
"""


class CPrinter(Printer):
    comment = "//"
    templates = {  # noqa: RUF012
        **calls(f"{ELEMENTARY} atan2 expm1 erf erfc pow copysign"),
        "abs": "fabs({0})",
        "gamma": "tgamma({0})",
        "max": "fmax({all})",
        "min": "fmin({all})",
        "complex": "(double complex)({0})",
        "if_less": "({0} < {1} ? {2} : {3})",
        "if_at_most": "({0} <= {1} ? {2} : {3})",
        "besselj": "jn((int)lround({0}), {1})",
        "bessely": "yn((int)lround({0}), {1})",
        "besseli": "bessel_i((int)lround({0}), {1})",
        "besselk": "bessel_k((int)lround({0}), {1})",
        "hermite": "hermite((int)lround({0}), {1})",
    }
    complex_templates = {  # noqa: RUF012
        **calls("sqrt exp log sin cos tan sinh cosh tanh abs pow real imag", "c"),
        "conj": "conj({0})",
    }
    helpers = {  # noqa: RUF012
        "i": "#include <complex.h>",
        "besselj": "double jn(int, double); /* in the maths library, but not declared by C99 */",
        "bessely": "double yn(int, double); /* in the maths library, but not declared by C99 */",
        "besseli": _BESSEL_I,
        "besselk": _BESSEL_K,
        "hermite": _HERMITE,
    }
    keywords = (
        "asm auto bool break case char const continue default do double else enum extern false "
        "float for goto if inline int long register restrict return short signed sizeof static "
        "struct switch true typedef typeof union unsigned void volatile while out I imaginary NAN "
        "INFINITY HUGE_VAL M_E M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_SQRT2 M_LN2 M_LN10 errno linux "
        "unix STOKES_SYM_MACROS"
    )
    library = " ".join(
        [name + suffix for name in _LIBRARY.split() for suffix in ("", "f", "l")]
        + ["main abs div exit free index printf puts signal time isnan isinf isfinite signbit"]
    )

    def complex_literal(self, real: str, imaginary: str) -> str:
        return f"({real} + {imaginary} * I)"

    def signature(self, routine: Routine) -> str:
        kind = "double complex" if routine.is_complex else "double"
        special = self.complex_names(routine)
        arguments = [f"double {'complex ' * (n in special)}{n}" for n in self.names(routine)]
        if routine.formula.is_vector:
            return f"void {self.name(routine)}({', '.join([*arguments, f'{kind} out[3]'])})"
        return f"{kind} {self.name(routine)}({', '.join(arguments) or 'void'})"

    def usage(self) -> list[str]:
        return [
            "C99. Link with -lm. Do not use -ffast-math, which ignores infinities and brackets.",
            "For speed, #include this file, mark the function that loops over the points "
            f"__attribute__((flatten)), and compile with gcc {FAST_FLAGS}.",
        ]

    def function(self, routine: Routine, body: Body) -> list[str]:
        results = body.results()
        if routine.complex_arguments or "complex" in body.operations():
            self.operations.add("i")
        if routine.formula.is_vector:
            ending = [f"out[{index}] = {result};" for index, result in enumerate(results)]
        else:
            ending = [f"return {results[0]};"]
        return [
            *self.wrapped(self.signature(routine), ""),
            "{",
            *(f"{_INDENT}(void){name};" for name in self.unused(routine, body)),
            *body.lines(_INDENT, ";", ("const double ", "const double complex ")),
            *(_INDENT + statement for statement in ending),
            "}",
        ]

    def file(self, comments: list[str], functions: list[list[str]]) -> list[str]:
        opening, closing = self._for_vectors()
        helpers = self.needed_helpers()
        return separated([comments, ["#include <math.h>"], *helpers, opening, *functions, closing])

    def _for_vectors(self) -> tuple[list[str], list[str]]:
        """Return the lines that let gcc vectorise a loop, and those that undo their macros.

        glibc itself declares its vector functions only under -ffast-math, which is unsafe here.
        """
        opening, closing = [], []
        for name in (name for name in _IN_LIBMVEC if name in self.operations):
            arguments = "double, double" if name in ("pow", "atan2") else "double"
            opening.append(f'double {name}({arguments}) __attribute__((simd("notinbranch")));')
        for name, sign in _EXTREMES.items():
            if name in self.operations:
                choice = f"((a) {sign} (b)) | __builtin_isnan(b) ? (a) : (b)"
                opening.append(f"#define f{name}(a, b) ({choice})")
                closing.append(f"#undef f{name}")
        if not opening:
            return [], []
        opening = [
            _IF_VECTORS,
            *(["#define STOKES_SYM_MACROS"] if closing else []),
            *opening,
            "#endif",
        ]
        if closing:
            closing = ["#ifdef STOKES_SYM_MACROS", "#undef STOKES_SYM_MACROS", *closing, "#endif"]
        return opening, closing
