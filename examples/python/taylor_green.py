"""A flow: the decaying Taylor-Green vortex, with its exact velocity on the boundary."""

import numpy as np

import dln

NU = 0.01


def exact_velocity(t: float, points: dln.Array) -> tuple[dln.Array, dln.Array]:
    x, y = np.pi * points.T
    decay = np.exp(-2 * np.pi**2 * NU * t)
    return -np.cos(x) * np.sin(y) * decay, np.sin(x) * np.cos(y) * decay


context = dln.Context()
mesh = dln.Mesh.rectangle(context, x=(0, 1), y=(0, 1), cells=(16, 16))
flow = dln.Flow(mesh, NU)
flow.set_velocity("*", exact_velocity)

stepper = dln.FlowStepper(flow, dln.Controller.fixed(context, 1 / 16))
stepper.set_initial(0, exact_velocity)
stepper.advance(1)

print(f"energy {stepper.value('energy'):.12e}")
print(f"error {stepper.velocity_error(exact_velocity):.12e}")
