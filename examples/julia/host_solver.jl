# A host's own backward Euler solver for y' = -50 (y - cos t), made second-order and adaptive.
using DLN, Printf

const rate = 50
const t_end = 2

backward_euler(t, k, y_old) = (y_old .+ k * rate * cos(t)) ./ (1 + k * rate)

context = Context()
stepper = Stepper(System(context, 1), pi_controller(context; relative = 1e-6, absolute = 1e-9))
set_initial!(stepper, 0, [0])
set_stop_time!(stepper, t_end)

while get_time(stepper) < t_end
    t, k, y_old = begin_step!(stepper)
    end_step!(stepper, backward_euler(t, k, y_old))
end

@printf("y %.12e\n", get_state(stepper)[1])
@printf("steps %d\n", get_count(stepper, :steps))
