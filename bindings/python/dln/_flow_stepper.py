"""What only flows have: pressure, forces, probes, errors, and files for ParaView."""

from typing import cast

from numpy.typing import ArrayLike

from . import _callbacks, _capi
from ._controller import Controller
from ._enums import OutputMode, Scheme
from ._errors import ArgumentError
from ._handle import Handle, require
from ._library import CFunction
from ._problem import Flow
from ._stepper import Stepper
from ._types import Array, Boundary, Field, Path, choose, reals, shaped


class FlowStepper(Stepper):
    """A stepper whose state is a flow's velocity. It starts from rest at t = 0."""

    _problem: Flow

    def __init__(self, flow: Flow, controller: Controller | None = None) -> None:
        require("flow", flow, Flow)
        super().__init__(flow, controller)

    def set_scheme(self, scheme: Scheme | str) -> None:
        """Says how a step treats convection: "auto", "semi" or "full"."""
        self._call(_capi.dln_stepper_set_scheme, choose(Scheme, scheme))

    def set_linear_tolerance(self, tolerance: float) -> None:
        """Sets the linear solver's tolerance; 0, the default, follows the time-stepping error."""
        self._call(_capi.dln_stepper_set_linear_tolerance, tolerance)

    def set_initial(self, t: float, y: Field | ArrayLike) -> None:
        """Starts a run from a velocity, made divergence-free and to fit the boundaries."""
        if callable(y):
            callback = _callbacks.Callback(self._gate, y)
            self._call(_capi.dln_stepper_set_initial_velocity, t, _callbacks.FIELD, callback.key)
        else:
            super().set_initial(t, y)

    def set_initial_pressures(self, p0: ArrayLike, p1: ArrayLike) -> None:
        """Gives the pressures at the vertices, right after set_initial_pair()."""
        shape = self._problem.pressure_shape
        p0, p1 = shaped("p0", p0, shape), shaped("p1", p1, shape)
        self._call(_capi.dln_stepper_set_initial_pressures, p0.size, p0, p1)

    def velocity(self, t: float | None = None) -> Array:
        """The velocity, now or at a time `t` within the last step: (nodes, dimension)."""
        if t is not None:
            return self.state(t)
        return cast(Array, self._fill(_capi.dln_stepper_get_velocity, self._problem.state_shape))

    def pressure(self, t: float | None = None) -> Array:
        """The pressure, now or at a time `t` within the last step: (vertices,)."""
        shape = self._problem.pressure_shape
        if t is None:
            return cast(Array, self._fill(_capi.dln_stepper_get_pressure, shape))
        return cast(Array, self._fill(_capi.dln_stepper_interpolate_pressure, shape, t))

    def vorticity(self) -> Array:
        """The vorticity: (nodes,) in 2D, (nodes, 3) in 3D."""
        nodes, dimension = self._problem.state_shape
        shape = (nodes,) if dimension == 2 else (nodes, 3)
        return cast(Array, self._fill(_capi.dln_stepper_get_vorticity, shape))

    def probe(self, points: ArrayLike) -> tuple[Array, Array]:
        """Velocity (..., dimension) and pressure (...) at points (..., dimension)."""
        points, dimension = reals("points", points), self._problem.dimension
        if points.shape[-1:] != (dimension,):
            raise ArgumentError(f"points has shape {points.shape}, but needs (..., {dimension})")
        shape = (*points.shape[:-1], dimension + 1)
        values = self._fill(_capi.dln_stepper_probe, shape, points.size, points)
        return values[..., :-1], values[..., -1]

    def force(self, boundary: Boundary) -> Array:
        """The force of the fluid on a boundary."""
        dimension = self._problem.dimension
        return cast(Array, self._fill(_capi.dln_stepper_get_force, dimension, str(boundary)))

    def torque(self, boundary: Boundary, centre: ArrayLike) -> Array:
        """The torque of the fluid on a boundary about `centre`: 1 value in 2D, 3 in 3D."""
        centre = reals("centre", centre)
        size = 1 if self._problem.dimension == 2 else 3
        arguments = str(boundary), centre.size, centre
        return cast(Array, self._fill(_capi.dln_stepper_get_torque, size, *arguments))

    def flux(self, boundary: Boundary) -> float:
        """The volume that leaves through a boundary in unit time."""
        return float(self._get(_capi.dln_stepper_get_flux, str(boundary)))

    def velocity_error(self, velocity: Field) -> float:
        """The L2 norm of u - velocity."""
        return self._error(_capi.dln_stepper_get_velocity_error, velocity)

    def gradient_error(self, gradient: Field) -> float:
        """The L2 norm of grad u - gradient, whose result [point, i, j] is du_i/dx_j."""
        return self._error(_capi.dln_stepper_get_gradient_error, gradient)

    def pressure_error(self, pressure: Field) -> float:
        """The L2 norm of p - pressure; without its mean if no boundary is open."""
        return self._error(_capi.dln_stepper_get_pressure_error, pressure)

    def distance(self, velocity: ArrayLike) -> tuple[float, float]:
        """The L2 and the full H1 norm of u minus a velocity given at the nodes."""
        velocity = self._as_state("velocity", velocity)
        l2, h1 = self._get(_capi.dln_stepper_get_distance, velocity.size, velocity)
        return l2, h1

    def write_vtu(self, path: Path) -> None:
        """Writes the current state as one VTU file."""
        self._call(_capi.dln_stepper_write_vtu, path)

    def _error(self, function: CFunction, exact: Field) -> float:
        callback = _callbacks.Callback(self._gate, exact)
        return float(self._get(function, _callbacks.FIELD, callback.key))


class Output(Handle):
    """The time series `folder`/`name`.pvd. The files are complete after every write.

    `mode` says whether to "replace" or "continue" a series that is already there.
    """

    def __init__(
        self, stepper: FlowStepper, folder: Path, name: str, mode: OutputMode | str = "replace"
    ) -> None:
        require("stepper", stepper, FlowStepper)
        arguments = stepper, folder, name, choose(OutputMode, mode)
        self._create(stepper._gate, _capi.dln_output_create, _capi.dln_output_destroy, *arguments)
        self._stepper = stepper  # It keeps the callbacks alive.

    def write(self) -> None:
        """Adds the stepper's current state, in place of any frames at that time or later."""
        self._call(_capi.dln_output_write)
