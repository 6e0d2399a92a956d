"""True identities from formularies and from texts on waves and mean flows, for `check`."""

# An identity reads best on one line.
# ruff: noqa: E501

import re
from typing import NamedTuple

FIELDS = {
    "vectors": "u v B xi U Omega r n",
    "scalars": "f q p rho b h H eta theta phi psi s T e pa",
    "forms": "A C",
    "tensors": "S R",
    "constants": "g nu kappa Omega f0 beta N rho0 gamma cp Rd p0 k omega a0 D",
    "functions": "P F W",
}


class Identity(NamedTuple):
    title: str
    claim: str
    given: tuple[str, ...] = ()

    @property
    def fields(self):
        """The keywords of `check`."""
        used = re.findall("[A-Za-z0-9]+", " ".join((self.claim, *self.given)))
        names = {group: [n for n in text.split() if n in used] for group, text in FIELDS.items()}
        return {**names, "given": self.given}


def D(f, u="u"):
    return f"dt({f}) + advect({u}, {f})"


def column(f):
    return f"depth_integral({f}, -h, eta)"


UP, KE, VORTICITY = "[0, 0, 1]", "dot(u, u)/2", "curl(u)"
SOLENOIDAL, MASS = "div(u) == 0", "dt(rho) + div(rho*u) == 0"
EULER = (f"{D('u')} == -grad(p)", SOLENOIDAL)
VISCOUS = (f"{D('u')} == -grad(p)/rho0 + nu*laplacian(u)", SOLENOIDAL)
BOUSSINESQ = (f"{D('u')} + 2*cross(Omega, u) == -grad(p) + b*{UP}", SOLENOIDAL, f"{D('b')} == 0")
GAS = (f"{D('u')} == -grad(p)/rho - grad(phi)", MASS, "dt(phi) == 0")
BAROTROPIC = (*GAS, "p == P(rho)")
ENTHALPY = (*GAS, "grad(H) == grad(p)/rho")
ADIABATIC = (*GAS, f"{D('p')} + gamma*p*div(u) == 0")
STRATIFIED = (f"rho*({D('u')}) == -grad(p) - rho*g*{UP}", SOLENOIDAL, f"{D('rho')} == 0")
PLANE = ("u.z == 0", "dz(u) == 0", "dz(h) == 0")
SHALLOW = (*PLANE, f"{D('u')} + f0*cross({UP}, u) == -g*grad(h)", "dt(h) + div(h*u) == 0")
BASIN = (
    *PLANE,
    "dz(eta) == 0",
    "dt(h) == 0",
    f"{D('u')} + (f0 + beta*y)*cross({UP}, u) == -g*grad(eta)",
    "dt(eta) + div((h + eta)*u) == 0",
)
MHD = (
    f"{D('u')} == -grad(p) + cross(curl(B), B)",
    "dt(B) == curl(cross(u, B))",
    SOLENOIDAL,
    "div(B) == 0",
)
LEVELS = ("dz(eta) == 0", "dz(h) == 0")
KINEMATIC = (
    *LEVELS,
    "dt(h) == 0",
    "at(u.z, eta) == dt(eta) + at(u.x, eta)*dx(eta) + at(u.y, eta)*dy(eta)",
    "at(u.z + u.x*dx(h) + u.y*dy(h), -h) == 0",
)
SEA = (*KINEMATIC, SOLENOIDAL, f"{D('u')} == -grad(p)/rho0 - g*{UP}", "at(p, eta) == 0")
RADIUS = ("r == [x, y, z]",)
MODE = ("phi == a0*omega/k*cosh(k*(z + D))/sinh(k*D)*sin(k*x - omega*t)",)
FLUCTUATION = ("u == U + v", "mean(v) == 0", "mean(U) == U")

ALGEBRA = [
    ("curl of a cross product", "curl(cross(u, v)) == div(outer(v, u) - outer(u, v))"),
    ("advection", "advect(u, u) == dot(u, grad(u)) == grad(|u|^2/2) - cross(u, curl(u))"),
    ("gradient of a dot product", "grad(dot(u, v)) == dot(grad(u), v) + dot(grad(v), u)"),
    ("divergence of a dyad", "div(outer(u, v)) == div(u)*v + advect(u, v)"),
    ("divergence of f S", "div(f*S) == dot(grad(f), S) + f*div(S)"),
    ("work of a stress", "div(dot(S, u)) == dot(div(S), u) + trace(dot(transpose(S), grad(u)))"),
    ("rate of strain", "div(grad(u) + transpose(grad(u))) == laplacian(u) + grad(div(u))"),
    ("rotation", "dot(v, grad(u) - transpose(grad(u))) == cross(curl(u), v)"),
    ("Maxwell stress", "div(outer(B, B) - dot(B, B)*identity/2) == cross(curl(B), B) + B*div(B)"),
    ("gradient of a cross product", "grad(cross(u, v)) == cross(grad(u), v) - cross(grad(v), u)"),
    ("determinant", "6*det(S) == trace(S)^3 - 3*trace(S)*trace(dot(S, S)) + 2*ddot(dot(S, S), transpose(S))"),
    ("Piola", "det(identity + outer(u, v)) == 1 + dot(u, v)"),
    ("Hodge: curl", "star(d(form(u))) == form(curl(u))"),
    ("Hodge: Laplacian", "d(star(d(star(A)))) - star(d(star(d(A)))) == laplacian(A)"),
    ("Hodge: inner product", "wedge(A, star(C)) == dot(vector(A), vector(C))*star(1)"),
    ("Cartan", "lie(u, star(f)) == d(interior(u, star(f))) == star(div(f*u))"),
    ("chain rule", "laplacian(F(f)) == F'(f)*laplacian(f) + F''(f)*|grad(f)|^2"),
    ("two arguments", "grad(W(p, s)) == W_1(p, s)*grad(p) + W_2(p, s)*grad(s)"),
    ("Cole and Hopf", "laplacian(exp(f)) == exp(f)*(laplacian(f) + dot(grad(f), grad(f)))"),
    ("Bohm", "laplacian(sqrt(rho))/sqrt(rho) == laplacian(log(rho))/2 + |grad(log(rho))|^2/4"),
    ("unit vector", "advect(u/|u|, u/|u|) == -cross(u/norm(u), curl(u/norm(u)))"),
    ("speed", "|u|*grad(|u|) == advect(u, u) + cross(u, curl(u))"),
    ("Exner", "grad((p/p0)^(Rd/cp)) == Rd/cp*(p/p0)^(Rd/cp - 1)*grad(p)/p0"),
    ("polytrope", "grad(rho^gamma)/rho == grad(gamma/(gamma - 1)*rho^(gamma - 1))"),
    ("phase", "grad(sin(theta)^2) == sin(2*theta)*grad(theta)"),
    ("mean of a function", "dx(mean(f*exp(q))) == mean(exp(q)*(dx(f) + f*dx(q)))"),
    ("Favre", "mean(rho*(u - mean(rho*u)/mean(rho))) == 0"),
    ("Reynolds stress", "mean(outer(u, u)) == outer(mean(u), mean(u)) + mean(outer(u - mean(u), u - mean(u)))"),
    ("Leibniz", f"dx({column('f')}) == {column('dx(f)')} + at(f, eta)*dx(eta) + at(f, -h)*dx(h)"),
    ("by parts", f"{column('f*dz(q)')} == at(f*q, eta) - at(f*q, -h) - {column('q*dz(f)')}"),
    ("split column", f"{column('f')} == depth_integral(f, -h, 0) + depth_integral(f, 0, eta)"),
    ("moving level", "dt(at(f, eta)) == at(dt(f), eta) + at(dz(f), eta)*dt(eta)"),
    ("running integral", "dz(depth_integral(f, z, 0)) == -f"),
    ("substitution", "depth_integral(F'(f)*dz(f), -D, 0) == F(surface(f)) - at(F(f), -D)"),
    ("deep column", "dt(depth_integral(f, -inf, eta)) == depth_integral(dt(f), -inf, eta) + at(f, eta)*dt(eta)"),
    ("Stokes transport", "depth_integral(a0^2*k*omega*exp(2*k*z)) == a0^2*omega/2"),
    ("vertical mode", "depth_integral(cosh(k*(z + D))^2, -D, 0) == D/2 + sinh(2*k*D)/(4*k)"),
]  # fmt: skip

FLOWS = [
    ("point source", "div(r/|r|^3) == 0", RADIUS),
    ("potential", "grad(1/sqrt(dot(r, r))) == -r/dot(r, r)^(3/2)", RADIUS),
    ("Helmholtz's source", "laplacian(cos(k*|r|)/|r|) == -k^2*cos(k*|r|)/|r|", RADIUS),
    ("radial function", "laplacian(F(|r|)) == F''(|r|) + 2*F'(|r|)/|r|", RADIUS),
    ("no baroclinic torque", "cross(grad(rho), grad(p)) == 0", ("p == P(rho)",)),
    ("Euler: vorticity", f"{D(VORTICITY)} == advect(curl(u), u)", EULER),
    ("Euler: energy", f"dt({KE}) + div(u*({KE} + p)) == 0", EULER),
    ("Euler: helicity", f"dt(dot(u, curl(u))) + div(u*dot(u, curl(u)) + curl(u)*(p - {KE})) == 0", EULER),
    ("Euler: Ertel", f"{D('dot(curl(u), grad(T))')} == 0", (*EULER, f"{D('T')} == 0")),
    ("Euler: Kelvin", f"dt(form(u)) + lie(u, form(u)) == d({KE} - p)", EULER),
    ("Euler: pressure", "laplacian(p) == -trace(dot(grad(u), grad(u)))", EULER),
    ("Euler: enstrophy", f"{D('|curl(u)|^2/2')} == dot(curl(u), dot(grad(u), curl(u)))", EULER),
    ("Euler: angular momentum", f"{D('cross(r, u)')} == curl(p*r)", (*EULER, *RADIUS)),
    ("Euler: Bernoulli", f"advect(u, {KE} + p) == 0", ("advect(u, u) == -grad(p)", SOLENOIDAL)),
    ("Euler: mean flow", "dt(mean(u)) + div(mean(outer(u, u))) == -grad(mean(p))", EULER),
    ("Euler: Reynolds", f"{D('U', 'U')} == -grad(mean(p)) - div(mean(outer(v, v)))", (*EULER, *FLUCTUATION)),
    ("Euler: eddy variance", "dt(mean((T - mean(T))^2))/2 == -mean((T - mean(T))*advect(u, T))", (*EULER, f"{D('T')} == 0")),
    ("viscous: vorticity", f"{D(VORTICITY)} == advect(curl(u), u) + nu*laplacian(curl(u))", VISCOUS),
    ("viscous: energy", f"dt({KE}) + div(u*({KE} + p/rho0) - nu*grad({KE})) == -nu*ddot(grad(u), grad(u))", VISCOUS),
    ("Boussinesq: vorticity", f"{D(VORTICITY)} == advect(curl(u) + 2*Omega, u) + cross(grad(b), {UP})", BOUSSINESQ),
    ("Boussinesq: energy", f"dt({KE} - b*z) + div(u*({KE} - b*z + p)) == 0", BOUSSINESQ),
    ("Boussinesq: helicity", f"{D('dot(u, curl(u))')} == advect(curl(u) , {KE} - p) + b*curl(u).z + dot(u, cross(grad(b), {UP})) + 2*dot(u, advect(Omega, u)) - 2*dot(curl(u), cross(Omega, u))", BOUSSINESQ),
    ("Boussinesq: Ertel", f"{D('q')} == 0", (*BOUSSINESQ, "q == dot(curl(u) + 2*Omega, grad(b))")),
    ("Boussinesq: Kelvin", f"dt(A) + lie(u, A) == d({KE} + dot(u, cross(Omega, r)) - p) + b*d(z)", (*BOUSSINESQ, *RADIUS, "A == form(u + cross(Omega, r))")),
    ("Boussinesq: Casimir", "dt(F(b)) + div(u*F(b)) == 0", BOUSSINESQ),
    ("stratified: vorticity", f"{D(VORTICITY)} == advect(curl(u), u) + cross(grad(rho), grad(p))/rho^2", STRATIFIED),
    ("stratified: energy", f"dt(rho*({KE} + g*z)) + div(u*(rho*({KE} + g*z) + p)) == 0", STRATIFIED),
    ("stratified: Ertel", f"{D('dot(curl(u), grad(rho))')} == 0", (*STRATIFIED, "rho > 0")),
    ("shallow: vorticity", "dt(curl(u).z) + div((f0 + curl(u).z)*u) == 0", SHALLOW),
    ("shallow: potential vorticity", f"{D('(f0 + curl(u).z)/h')} == 0", SHALLOW),
    ("shallow: energy", f"dt(h*{KE} + g*h^2/2) + div(u*(h*{KE} + g*h^2)) == 0", SHALLOW),
    ("shallow: momentum", f"dt(h*u) + div(h*outer(u, u) + g*h^2/2*identity) == -f0*h*cross({UP}, u)", SHALLOW),
    ("shallow: Kelvin", f"dt(A) + lie(u, A) == d({KE} + f0*x*u.y - g*h)", (*SHALLOW, "A == form(u + [0, f0*x, 0])")),
    ("basin: potential vorticity", f"{D('q')} == 0", (*BASIN, "q == (f0 + beta*y + curl(u).z)/(h + eta)")),
    ("basin: Casimir", "dt((h + eta)*F(q)) + div((h + eta)*F(q)*u) == 0", (*BASIN, "q == (f0 + beta*y + curl(u).z)/(h + eta)")),
    ("gas: vorticity", f"{D('curl(u)/rho')} == advect(curl(u)/rho, u) + cross(grad(rho), grad(p))/rho^3", GAS),
    ("gas: Ertel", f"{D('dot(curl(u), grad(T))/rho')} == dot(cross(grad(rho), grad(p)), grad(T))/rho^3", (*GAS, f"{D('T')} == 0")),
    ("gas: Ertel with entropy", f"{D('dot(curl(u), grad(s))/rho')} == 0", (*GAS, f"{D('s')} == 0", "p == W(rho, s)")),
    ("gas: Kelvin", f"dt(form(u)) + lie(u, form(u)) == d({KE} - phi) - d(p)/rho", GAS),
    ("gas: momentum", "dt(rho*u) + div(rho*outer(u, u) + p*identity) == -rho*grad(phi)", GAS),
    ("gas: energy", f"dt(rho*({KE} + phi) + p/(gamma - 1)) + div(u*(rho*({KE} + phi) + gamma*p/(gamma - 1))) == 0", ADIABATIC),
    ("gas: entropy", f"{D('log(p/rho^gamma)')} == 0", ADIABATIC),
    ("gas: potential temperature", f"{D('dot(curl(u), grad(theta))/rho')} == 0", (*ADIABATIC, "theta == p^(1/gamma)/rho")),
    ("gas: first law", f"dt(rho*({KE} + e + phi)) + div(u*(rho*({KE} + e + phi) + p)) == 0", (*GAS, f"{D('e')} == -p*div(u)/rho")),
    ("gas: Favre", "dt(mean(rho*u)) + div(mean(rho*outer(u, u))) == -grad(mean(p)) - mean(rho*grad(phi))", GAS),
    ("barotropic: vorticity", f"{D('curl(u)/rho')} == advect(curl(u)/rho, u)", BAROTROPIC),
    ("barotropic: sound", f"{D('p')} + rho*P'(rho)*div(u) == 0", BAROTROPIC),
    ("barotropic: energy", f"dt(rho*({KE} + F(rho) + phi)) + div(u*(rho*({KE} + F(rho) + phi) + p)) == 0", (*BAROTROPIC, "F'(rho) == P(rho)/rho^2")),
    ("barotropic: Kelvin", f"dt(form(u)) + lie(u, form(u)) == d({KE} - F(rho) - phi)", (*BAROTROPIC, "F'(rho) == P'(rho)/rho")),
    ("barotropic: helicity", f"dt(dot(u, curl(u))) + div(u*dot(u, curl(u)) + curl(u)*(H + phi - {KE})) == 0", ENTHALPY),
    ("MHD: cross helicity", f"dt(dot(u, B)) + div(u*dot(u, B) + B*(p - {KE})) == 0", MHD),
    ("MHD: energy", f"dt({KE} + dot(B, B)/2) + div(u*({KE} + p) + cross(B, cross(u, B))) == 0", MHD),
    ("unit normal", "advect(n, n) == -cross(n, curl(n))", ("dot(n, n) == 1",)),
    ("Taylor's identity", "mean(dx(psi)*laplacian(psi)) == div(mean(dx(psi)*grad(psi)))", ("dx(mean(dot(grad(psi), grad(psi)))) == 0",)),
    ("Eliassen and Palm", "dt(mean(q^2)/2) + beta*mean(dx(psi)*q) == 0", ("mean(U) == U", "dx(mean(q^2)) == 0", "dt(q) + U.x*dx(q) + beta*dx(psi) == 0")),
    ("Stokes drift", "mean(advect(xi, u)) == div(mean(outer(xi, u))) == curl(mean(cross(u, xi)))/2", ("u == dt(xi)", "div(xi) == 0", "dt(mean(outer(xi, xi))) == 0")),
    ("wave action", "dt(e/s) + div(U*e/s) == 0", ("dt(e) + div(U*e) == e*(dt(s) + advect(U, s))/s",)),
    ("linear wave: surface", "surface(dt(dt(phi)) + g*dz(phi)) == 0", (*MODE, "omega^2 == g*k*tanh(k*D)")),
    ("linear wave: bed", "at(dz(phi), -D) + dz(dz(phi)) == -dx(dx(phi))", MODE),
    ("column: mass", f"dt(eta) + dx({column('u.x')}) + dy({column('u.y')}) == 0", (*KINEMATIC, SOLENOIDAL)),
    ("column: mean mass", f"dt(mean(eta)) + div(mean({column('u')})) == 0", (*KINEMATIC, SOLENOIDAL)),
    ("column: compressible mass", f"dt({column('rho')}) + div({column('rho*u')}) == 0", (*KINEMATIC, MASS)),
    ("column: anelastic mass", f"at(rho, eta)*dt(eta) + div({column('rho*u')}) == 0", (*KINEMATIC, "div(rho*u) == 0")),
    ("column: tracer", f"dt({column('T')}) + div({column('T*u')}) == 0", (*KINEMATIC, SOLENOIDAL, f"{D('T')} == 0")),
    ("column: momentum", f"dt({column('u.x')}) + dx({column('u.x^2 + p/rho0')}) + dy({column('u.x*u.y')}) == at(p, -h)*dx(h)/rho0", SEA),
    ("column: mean momentum", f"dt(mean({column('rho0*u.x')})) + div(mean({column('rho0*u.x*u + [p, 0, 0]')})) == mean(at(p, -h)*dx(h))", SEA),
    ("column: bottom pressure", f"at(p, -h)/rho0 == g*(eta + h) + dt({column('u.z')}) + div({column('u.z*u')})", SEA),
    ("column: energy", f"dt({column(KE)} + g*eta^2/2) + div({column(f'u*({KE} + p/rho0 + g*z)')}) == 0", SEA),
    ("column: variable density", f"dt({column('rho*u.x')}) + div({column('rho*u.x*u')}) + dx({column('p')}) == pa*dx(eta) + at(p, -h)*dx(h)", (*KINEMATIC, MASS, f"{D('u')} == -grad(p)/rho - g*{UP}", "at(p, eta) == pa")),
    ("column: vertical velocity", "u.z == at(u.z, -h) - depth_integral(dx(u.x) + dy(u.y), -h, z)", (*LEVELS, SOLENOIDAL)),
    ("column: hydrostatic", "p == g*depth_integral(rho, z, eta)", (*LEVELS, "dz(p) == -rho*g", "at(p, eta) == 0")),
    ("column: hydrostatic force", f"{column('p')} == rho0*g*(eta + h)^2/2", (*LEVELS, "dz(p) == -rho0*g", "at(p, eta) == 0")),
    ("column: weight", f"{column('depth_integral(rho, z, eta)')} == {column('(z + h)*rho')}", LEVELS),
    ("column: slab", f"{column('u')} == (h + eta)*u", (*LEVELS, "dz(u) == 0")),
    ("column: Laplace", f"dx({column('dx(phi)')}) + dy({column('dy(phi)')}) == -dt(eta)", (*KINEMATIC, "u == grad(phi)", "laplacian(phi) == 0")),
]  # fmt: skip

IDENTITIES = [Identity(*row) for row in (*ALGEBRA, *FLOWS)]


def misprints(claim):
    """Yield the claim with a factor 2 on each term in turn that follows a sign."""
    for match in re.finditer(r" (\+|-|==) (?!0$)", claim):
        yield f"{claim[: match.end()]}2*{claim[match.end() :]}"
