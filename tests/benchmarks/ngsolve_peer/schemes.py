"""Taylor-Hood P2-P1 in NGSolve, with two second-order time steppers at a constant step."""

from abc import ABC, abstractmethod
from typing import Any

import ngsolve as ng
from ngsolve.krylovspace import GMResSolver

from .cases import Case

# SBDF2, and DLN at theta = 2/3, both put this multiple of M/k on the left-hand side.
INERTIA = 1.5


class Stokes:
    """The constant matrix of both schemes, assembled and factorised once."""

    def __init__(self, case: Case, dt: float, solver: str) -> None:
        self.case = case
        self.dt = dt
        self.space = ng.VectorH1(case.mesh, order=2, dirichlet=case.dirichlet) * ng.H1(case.mesh)
        (u, p), (v, q) = self.space.TnT()
        inertia = INERTIA / dt * u * v
        stress = case.nu * ng.InnerProduct(ng.grad(u), ng.grad(v)) - p * ng.div(v) - q * ng.div(u)
        # The small pressure term spares pivoting and fixes the constant in a closed domain.
        form = (inertia + stress - 1e-9 * p * q).Compile()
        self.matrix = ng.BilinearForm(form * ng.dx).Assemble().mat
        self.mass = self.on_each_component(self.scalar_mass())
        if solver == "pardiso":
            flags = {"ordering": "parallel_metis", "symmetric": True, "refinement": 0}
            self.matrix = self.matrix.DeleteZeroElements(0)
        else:
            flags = {}
        self.inverse = self.matrix.Inverse(self.space.FreeDofs(), inverse=solver, flags=flags)

        profile = ng.GridFunction(self.space)
        if case.from_rest:
            profile.components[0].Set(case.profile, definedon=case.mesh.Boundaries("inlet"))
        else:
            profile.components[0].Set(case.profile)
        self.profile = profile.vec
        # Boundary values only change by a factor, so the response to them is solved for once.
        self.lifting = (self.profile - self.inverse @ self.matrix * self.profile).Evaluate()

    @property
    def scalar_space(self) -> Any:
        return self.space.components[0].components[0]

    def scalar_mass(self) -> Any:
        u, v = self.scalar_space.TnT()
        return ng.BilinearForm(INERTIA / self.dt * u * v * ng.dx).Assemble().mat

    def on_each_component(self, scalar_matrix: Any) -> Any:
        """The operator on (u, p) that applies a scalar P2 matrix to each component of u."""
        size = self.scalar_space.ndof
        total = None
        for component in range(self.case.mesh.dim):
            place = ng.Embedding(
                self.space.ndof, ng.IntRange(component * size, (component + 1) * size)
            )
            block = place @ scalar_matrix @ place.T
            total = block if total is None else total + block
        return total


class Scheme(ABC):
    """Two time levels, and the last linear system, whose residual gives the forces."""

    def __init__(self, stokes: Stokes) -> None:
        self.stokes = stokes
        # As in dln-flow, an exact solution gives the levels t = 0 and t = k.
        self.steps = 0 if stokes.case.from_rest else 1
        self.current = ng.GridFunction(stokes.space)
        self.current.vec.data = self.amplitude(0) * stokes.profile
        self.previous = (self.amplitude(1) * stokes.profile).Evaluate()
        self.wind = ng.GridFunction(stokes.space)
        # Stokes matrix * solution = load, on the free unknowns.
        self.solution = self.previous.CreateVector()
        self.load = self.previous.CreateVector()
        self.old = self.previous.CreateVector()

    @property
    def time(self) -> float:
        return self.steps * self.stokes.dt

    def amplitude(self, steps_ago: int) -> float:
        return self.stokes.case.amplitude(max(self.steps - steps_ago, 0) * self.stokes.dt)

    @abstractmethod
    def step(self) -> None: ...


class Imex(Scheme):
    """SBDF2: explicit convection, so a step is one matrix-free product and one back-solve."""

    def __init__(self, stokes: Stokes) -> None:
        super().__init__(stokes)
        velocity = stokes.space.components[0]
        u, v = velocity.TnT()
        self.form = ng.BilinearForm(velocity, nonlinear_matrix_free_bdb=True)
        self.form += (ng.grad(u) * u) * v * ng.dx
        self.form.Assemble()
        self.convection = self.wind.components[0].vec.CreateVector()
        self.velocity_rows = stokes.space.Range(0)

    def step(self) -> None:
        stokes, current = self.stokes, self.current.vec
        self.steps += 1
        self.wind.vec.data = 2 * current - self.previous
        self.old.data = 4 / 3 * current - 1 / 3 * self.previous
        self.convection.data = self.form.mat * self.wind.vec[self.velocity_rows]
        self.load.data = stokes.mass * self.old
        self.load[self.velocity_rows] -= self.convection
        self.solution.data = stokes.inverse * self.load
        self.solution.data += self.amplitude(0) * stokes.lifting
        self.previous.data = current
        current.data = self.solution


class SemiImplicitDln(Scheme):
    """DLN at theta = 2/3. GMRES on the Stokes factors is far cheaper than factorising each step."""

    BETA = (2 / 9, 2 / 9, 5 / 9)

    def __init__(self, stokes: Stokes) -> None:
        super().__init__(stokes)
        u, v = stokes.scalar_space.TnT()
        wind = self.wind.components[0]
        self.form = ng.BilinearForm(
            ((wind * ng.grad(u) + 0.5 * ng.div(wind) * u) * v).Compile() * ng.dx(bonus_intorder=1)
        ).Assemble()
        self.convection = stokes.on_each_component(self.form.mat)
        self.gmres = GMResSolver(
            stokes.matrix + self.convection, pre=stokes.inverse, tol=1e-3, maxiter=100
        )
        self.residual = self.load.CreateVector()

    def step(self) -> None:
        stokes, current = self.stokes, self.current.vec
        beta0, beta1, beta2 = self.BETA
        self.steps += 1
        self.wind.vec.data = (2 * beta2 + beta1) * current + (beta0 - beta2) * self.previous
        self.old.data = 2 / 3 * current + 1 / 3 * self.previous
        self.form.Assemble()
        self.load.data = stokes.mass * self.old

        # The guess is the wind, moved onto the boundary values of this step.
        mismatch = beta2 * (self.amplitude(0) - 2 * self.amplitude(1) + self.amplitude(2))
        self.solution.data = self.wind.vec + mismatch * stokes.lifting
        self.residual.data = self.load - self.gmres.mat * self.solution
        self.solution.data += self.gmres * self.residual
        self.load.data -= self.convection * self.solution

        self.old.data = self.solution - beta1 * current - beta0 * self.previous
        self.previous.data = current
        current.data = 1 / beta2 * self.old


class Force:
    """One component of the force on a boundary, in the variational (residual) form."""

    def __init__(self, stokes: Stokes, boundary: str, direction: tuple[float, ...]) -> None:
        test = ng.GridFunction(stokes.space)
        test.components[0].Set(ng.CF(direction), definedon=stokes.case.mesh.Boundaries(boundary))
        self.test = test.vec
        self.row = (stokes.matrix * self.test).Evaluate()

    def __call__(self, scheme: Scheme) -> float:
        return float(self.test.InnerProduct(scheme.load) - self.row.InnerProduct(scheme.solution))
