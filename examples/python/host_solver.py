"""A host's own backward Euler solver for y' = -50 (y - cos t), made second-order and adaptive."""

import math

import dln

RATE = 50
T_END = 2


def backward_euler(t: float, k: float, y_old: dln.Array) -> dln.Array:
    return (y_old + k * RATE * math.cos(t)) / (1 + k * RATE)


context = dln.Context()
controller = dln.Controller.pi(context, relative=1e-6, absolute=1e-9)
stepper = dln.Stepper(dln.System(context, 1), controller)
stepper.set_initial(0, [0])
stepper.set_stop_time(T_END)

while stepper.time < T_END:
    t, k, y_old, _ = stepper.begin_step()
    stepper.end_step(backward_euler(t, k, y_old))

print(f"y {stepper.state()[0]:.12e}")
print(f"steps {stepper.count('steps')}")
