# What only flows have: pressure, forces, probes, errors, and files for ParaView.

"Says how a step treats convection: `:auto`, `:semi` or `:full`."
function set_scheme!(stepper::Stepper{Flow}, scheme::Symbol)
    return change!(stepper, CAPI.dln_stepper_set_scheme, choose(CAPI.dln_scheme, scheme))
end

"Sets the linear solver's tolerance; 0, the default, follows the time-stepping error."
function set_linear_tolerance!(stepper::Stepper{Flow}, tolerance::Real)
    return change!(stepper, CAPI.dln_stepper_set_linear_tolerance, tolerance)
end

field_arguments(stepper::Stepper, field) = (field_entry(), Callback(gate(stepper), field))

function set_initial!(stepper::Stepper, t::Real, velocity)
    return change!(stepper, CAPI.dln_stepper_set_initial_velocity, t,
                   field_arguments(stepper, velocity)...)
end

"Gives the pressures at the vertices, right after `set_initial_pair!`."
function set_initial_pressures!(stepper::Stepper{Flow}, p0::Values, p1::Values)
    n = stepper.problem.vertices
    return change!(stepper, CAPI.dln_stepper_set_initial_pressures, n, shaped("p0", p0, (n,)),
                   shaped("p1", p1, (n,)))
end

"""
    get_velocity(stepper[, t])

The velocity, now or at a time `t` within the last step: dimension × nodes.
"""
function get_velocity(stepper::Stepper{Flow})
    return query(Float64, state_size(stepper), stepper, CAPI.dln_stepper_get_velocity)
end

get_velocity(stepper::Stepper{Flow}, t::Real) = get_state(stepper, t)

"""
    get_pressure(stepper[, t])

The pressure at the vertices, now or at a time `t` within the last step.
"""
function get_pressure(stepper::Stepper{Flow})
    return query(Float64, (stepper.problem.vertices,), stepper, CAPI.dln_stepper_get_pressure)
end

function get_pressure(stepper::Stepper{Flow}, t::Real)
    shape = (stepper.problem.vertices,)
    return query(Float64, shape, stepper, CAPI.dln_stepper_interpolate_pressure, t)
end

"The vorticity: a value for each node in 2D, 3 × nodes in 3D."
function get_vorticity(stepper::Stepper{Flow})
    dimension, nodes = state_size(stepper)
    shape = dimension == 2 ? (nodes,) : (3, nodes)
    return query(Float64, shape, stepper, CAPI.dln_stepper_get_vorticity)
end

"`velocity` and `pressure` at one point, or at each column of a matrix."
function probe(stepper::Stepper{Flow}, points::AbstractMatrix{<:Real})
    dimension = stepper.problem.dimension
    coordinates = columns("points", points, dimension)
    values = query(Float64, (dimension + 1, size(points, 2)), stepper, CAPI.dln_stepper_probe,
                   length(coordinates), coordinates)
    return (velocity = values[1:dimension, :], pressure = values[end, :])
end

function probe(stepper::Stepper{Flow}, point::Union{Tuple{Vararg{Real}},AbstractVector{<:Real}})
    velocity, pressure = probe(stepper, reshape(reals(point), :, 1))
    return (velocity = vec(velocity), pressure = pressure[1])
end

"The force of the fluid on a boundary."
function get_force(stepper::Stepper{Flow}, boundary::Boundary)
    shape = (stepper.problem.dimension,)
    return query(Float64, shape, stepper, CAPI.dln_stepper_get_force, string(boundary))
end

"The torque of the fluid on a boundary about `centre`: 1 value in 2D, 3 in 3D."
function get_torque(stepper::Stepper{Flow}, boundary::Boundary, centre::Values)
    return query(Float64, (stepper.problem.dimension == 2 ? 1 : 3,), stepper,
                 CAPI.dln_stepper_get_torque, string(boundary), length(centre), reals(centre))
end

"The volume that leaves through a boundary in unit time."
function get_flux(stepper::Stepper{Flow}, boundary::Boundary)
    return query(Float64, stepper, CAPI.dln_stepper_get_flux, string(boundary))
end

"The L2 norm of u - `velocity(t, x)`."
function get_velocity_error(stepper::Stepper{Flow}, velocity)
    return query(Float64, stepper, CAPI.dln_stepper_get_velocity_error,
                 field_arguments(stepper, velocity)...)
end

"The L2 norm of ∇u - `gradient(t, x)`, a matrix whose entry `[i, j]` is ∂uᵢ/∂xⱼ."
function get_gradient_error(stepper::Stepper{Flow}, gradient)
    return query(Float64, stepper, CAPI.dln_stepper_get_gradient_error,
                 field_arguments(stepper, gradient)...)
end

"The L2 norm of p - `pressure(t, x)`; without its mean if no boundary is open."
function get_pressure_error(stepper::Stepper{Flow}, pressure)
    return query(Float64, stepper, CAPI.dln_stepper_get_pressure_error,
                 field_arguments(stepper, pressure)...)
end

"The norms `l2` and `h1` of u minus a velocity given at the nodes."
function get_distance(stepper::Stepper{Flow}, velocity::AbstractArray{<:Real})
    values, l2 = shaped("velocity", velocity, state_size(stepper)), Ref(0.0)
    h1 = query(Float64, stepper, CAPI.dln_stepper_get_distance, length(values), values, l2)
    return (l2 = l2[], h1 = h1)
end

"Writes the current state as one VTU file."
function write_vtu(stepper::Stepper{Flow}, path::AbstractString)
    return call(stepper, CAPI.dln_stepper_write_vtu, path)
end

"""
    Output(stepper, folder, name; mode = :replace)

The time series `folder/name.pvd`. `mode = :continue` keeps the frames that are already there, up
to the stepper's time. The files are complete after every write.
"""
struct Output <: Object
    handle::Handle{CAPI.dln_output}
    stepper::Stepper{Flow}
end

function Output(stepper::Stepper{Flow}, folder::AbstractString, name::AbstractString;
                mode::Symbol = :replace)
    handle = create_handle(CAPI.dln_output, gate(stepper), CAPI.dln_output_create,
                           CAPI.dln_output_destroy, stepper, folder, name,
                           choose(CAPI.dln_output_mode, mode))
    return Output(handle, stepper)
end

"Adds the stepper's current state, in place of any frames at that time or later."
write_frame!(output::Output) = change!(output, CAPI.dln_output_write)
