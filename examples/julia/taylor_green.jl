# A flow: the decaying Taylor-Green vortex, with its exact velocity on the boundary.
using DLN, Printf

const ν = 0.01

function exact_velocity(t, (x, y))
    decay = exp(-2π^2 * ν * t)
    return (-cos(π * x) * sin(π * y) * decay, sin(π * x) * cos(π * y) * decay)
end

context = Context()
mesh = rectangle_mesh(context, (0, 1), (0, 1), (16, 16))
flow = Flow(mesh, ν)
set_velocity!(flow, "*", exact_velocity)

stepper = Stepper(flow, fixed_controller(context, 1 / 16))
set_initial!(stepper, 0, exact_velocity)
advance!(stepper, 1)

@printf("energy %.12e\n", get_value(stepper, :energy))
@printf("error %.12e\n", get_velocity_error(stepper, exact_velocity))
