"""Fortran 2008: a module of pure procedures. A scalar is a function, and a vector a subroutine."""

import textwrap
from collections.abc import Sequence

from stokes_sym.output.code.names import spelled
from stokes_sym.output.code.printer import ELEMENTARY, Body, Printer, calls, separated
from stokes_sym.output.code.routine import Routine

_INDENT = "    "
_INTRINSICS = (
    "abort access achar adjustl adjustr aint alarm all allocated and anint any associated bge bgt "
    "bit_size ble blt btest cabs ccos ceiling cexp char clog conjg cosd cotan count cpu_time "
    "cshift csin csqrt dabs dble dcos dexp digits dim dlog dot_product dprod dsin dsqrt dtime "
    "eoshift epsilon erfc_scaled etime exit exponent findloc float floor flush fraction free huge "
    "hypot iachar iall iand iany ichar ieor imag index int ior ishft kind lbound len len_trim lge "
    "lgt link lle llt loc log10 log_gamma logical matmul maxloc maxval minloc minval mod modulo "
    "nearest norm2 not null or pack parity precision present product radix rand range rank "
    "rename repeat reshape scale scan second shape signal sind size sleep sngl spacing spread "
    "stat sum system tand time tiny transfer transpose trim ubound unpack verify xor bessel_j0 "
    "bessel_j1 bessel_jn bessel_y0 bessel_y1 bessel_yn"
)
_EXPM1 = """
    ! exp(x) - 1, without cancellation near x = 0.
    pure function expm1(x) result(out)
      real(real64), intent(in) :: x
      real(real64) :: out
      if (abs(x) < 0.5_real64) then
        out = 2 * sinh(x / 2) * exp(x / 2)
      else
        out = exp(x) - 1
      end if
    end function expm1
"""
_BESSEL_J = """
    ! The intrinsic takes no negative order.
    pure function bessel_{0}(n, x) result(out)
      integer, intent(in) :: n
      real(real64), intent(in) :: x
      real(real64) :: out
      out = (-1)**max(0, -n) * bessel_{0}n(abs(n), x)
    end function bessel_{0}
"""
_BESSEL_I = """
    ! The power series, whose terms all have one sign.
    pure function bessel_i(n, x) result(out)
      integer, intent(in) :: n
      real(real64), intent(in) :: x
      real(real64) :: out, term
      integer :: m
      term = 1
      do m = 1, abs(n)
        term = term * x / (2 * m)
      end do
      out = term
      m = 0
      do while (abs(term) > 1e-17_real64 * abs(out))
        m = m + 1
        term = term * (x * x / (4.0_real64 * m * (m + abs(n))))
        out = out + term
      end do
    end function bessel_i
"""
_BESSEL_K = """
    ! The trapezium rule on the integral of exp(-x cosh t) cosh(n t) over t > 0.
    pure function bessel_k(n, x) result(out)
      integer, intent(in) :: n
      real(real64), intent(in) :: x
      real(real64) :: out, step, term, t, decay
      integer :: m
      if (.not. (x > 0 .and. x < 1e4_real64)) then
        out = exp(-x) / sqrt(x)
        return
      end if
      step = 0.2_real64 / sqrt(1 + (x + abs(n)) / 5)
      term = 1
      out = 0.5_real64
      m = 0
      do while (term > 1e-17_real64 * out)
        m = m + 1
        t = m * step
        decay = -2 * x * sinh(t / 2)**2
        term = (exp(decay + n * t) + exp(decay - n * t)) / 2
        out = out + term
      end do
      out = step * out * exp(-x)
    end function bessel_k
"""
_HERMITE = """
    pure function hermite(n, x) result(out)
      integer, intent(in) :: n
      real(real64), intent(in) :: x
      real(real64) :: out, before, next
      integer :: m
      before = 0
      out = 1
      do m = 0, n - 1
        next = 2 * (x * out - m * before)
        before = out
        out = next
      end do
    end function hermite
"""


class FortranPrinter(Printer):
    comment = "!"
    continuation = "&"
    templates = {  # noqa: RUF012
        **calls(f"{ELEMENTARY} atan2 expm1 erf erfc gamma abs max min"),
        **{f"bessel{kind}": f"bessel_{kind}(nint({{0}}), {{1}})" for kind in "jyik"},
        "hermite": "hermite(nint({0}), {1})",
        "copysign": "sign({all})",
        "pow": "(({0})**({1}))",
        "complex": "cmplx({0}, kind=real64)",
        "real": "real({0}, real64)",
        "imag": "aimag({0})",
        "conj": "conjg({0})",
        "if_less": "merge({2}, {3}, {0} < {1})",
        "if_at_most": "merge({2}, {3}, {0} <= {1})",
    }
    helpers = {  # noqa: RUF012
        "expm1": _EXPM1,
        "besselj": _BESSEL_J.format("j"),
        "bessely": _BESSEL_J.format("y"),
        "besseli": _BESSEL_I,
        "besselk": _BESSEL_K,
        "hermite": _HERMITE,
    }
    keywords = "out iso_fortran_env"
    library = _INTRINSICS
    ignores_case = True

    def __init__(self, routines: Sequence[Routine], stem: str | None = None) -> None:
        super().__init__(routines, stem)
        # A module may share its name with nothing in it, as stokes_drift.f90 would have it do.
        wanted = spelled(stem or routines[0].formula.name)
        if not self.table.is_free(wanted) or self._is_variable(wanted):
            wanted += "_mod"
        self.module = self.table.claim(wanted)

    def literal(self, value: float) -> str:
        return f"{value!r}_real64"

    def complex_literal(self, real: str, imaginary: str) -> str:
        return f"({real}, {imaginary})"

    def signature(self, routine: Routine) -> str:
        names = self.names(routine)
        if routine.formula.is_vector:
            return f"subroutine {self.name(routine)}({', '.join([*names, 'out'])})"
        return f"function {self.name(routine)}({', '.join(names)})"

    def usage(self) -> list[str]:
        has_complex = any(routine.complex_arguments for routine in self.routines)
        kinds = "real(real64) or complex(real64)" if has_complex else "real(real64)"
        return [
            f"Fortran 2008: use {self.module}",
            f"Arguments are {kinds}. A scalar is an elemental function; a vector fills out(3).",
        ]

    def function(self, routine: Routine, body: Body) -> list[str]:
        kind = "complex(real64)" if routine.is_complex else "real(real64)"
        if routine.formula.is_vector:
            opening, result = f"pure {self.signature(routine)}", f"{kind}, intent(out) :: out(3)"
            ending = [f"out({index}) = {text}" for index, text in enumerate(body.results(), 1)]
        else:
            opening = f"pure elemental {self.signature(routine)} result(out)"
            result, ending = f"{kind} :: out", [f"out = {body.results()[0]}"]
        real = [name for node, name in body.variables.items() if not node.is_complex]
        others = [name for node, name in body.variables.items() if node.is_complex]
        special = self.complex_names(routine)
        plain = [name for name in self.names(routine) if name not in special]
        unused = [f"abs({n})" if n in special else n for n in self.unused(routine, body)]
        return [
            *self.wrapped(opening, "  "),
            *_declarations(f"{_INDENT}real(real64), intent(in) :: ", plain),
            *_declarations(f"{_INDENT}complex(real64), intent(in) :: ", special),
            _INDENT + result,
            *_declarations(f"{_INDENT}real(real64) :: ", real),
            *_declarations(f"{_INDENT}complex(real64) :: ", others),
            *(f"{_INDENT}if (.false.) out = {n}  ! not needed" for n in unused),
            *body.lines(_INDENT),
            *(_INDENT + statement for statement in ending),
            f"  end {self.signature(routine).partition('(')[0]}",
        ]

    def file(self, comments: list[str], functions: list[list[str]]) -> list[str]:
        opening = [
            f"module {self.module}",
            "  use, intrinsic :: iso_fortran_env, only: real64",
            "  implicit none",
            "  private",
            *_declarations("  public :: ", [self.name(routine) for routine in self.routines]),
        ]
        helpers = [[f"  {line}" for line in helper] for helper in self.needed_helpers()]
        closing = [f"end module {self.module}"]
        return separated([comments, opening, ["contains"], *functions, *helpers, closing])

    def _is_variable(self, name: str) -> bool:
        return name[-1].isdigit() and name.lower().rstrip("0123456789") in self.prefixes.values()


def _declarations(start: str, names: list[str]) -> list[str]:
    """Declare in many statements, since one may have only 255 continuation lines."""
    return [start + line.rstrip(",") for line in textwrap.wrap(", ".join(names), 68)]
