# Julia functions as C callbacks. Each type of callback has one entry point, and `user` points at
# the closure. That works on every platform, unlike a closure passed to `@cfunction`.

mutable struct Callback
    gate::Gate
    f::Any
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, callback::Callback) = pointer_from_objref(callback)

"Installs or removes a callback, and keeps it alive in place of the one in `slot`."
function set_callback!(object::Object, slot, setter, entry_point, f, arguments...)
    callback = Callback(gate(object), f)
    lock(gate(object).lock) do
        disable_sigint() do
            call(object, setter, arguments..., f === nothing ? C_NULL : entry_point, callback)
            object.handle.callbacks[slot] = callback
        end
    end
    return object
end

"Runs `adapter(f)` on the closure behind `user`."
function enter(adapter::F, user::Ptr{Cvoid}) where {F}
    callback = unsafe_pointer_to_objref(user)::Callback
    return call_back(() -> adapter(callback.f), callback.gate)
end

# Closures get copies of the library's arrays, so one that is kept never points at freed memory.
function load(source::Ptr{Float64}, shape::Integer...)
    array = Array{Float64}(undef, shape)
    GC.@preserve array unsafe_copyto!(pointer(array), source, length(array))
    return array
end

function store(target::Ptr{Float64}, array::Array{Float64}, n::Integer)
    length(array) == n || throw(DimensionMismatch("a callback resized its result"))
    GC.@preserve array unsafe_copyto!(target, pointer(array), n)
    return nothing
end

# C lists a gradient row by row.
components_of(value::AbstractMatrix) = transpose(value)
components_of(value) = value

# Dispatch compiles this loop for each closure and dimension.
function evaluate(f::F, t, n, ::Val{D}, points, components, values) where {F,D}
    for point in 0:n-1
        value = components_of(f(t, ntuple(i -> unsafe_load(points, D * point + i), Val(D))))
        if length(value) != components
            throw(DimensionMismatch("the field has $(length(value)) components, not $components"))
        end
        for (i, component) in enumerate(value)
            unsafe_store!(values, component, components * point + i)
        end
    end
end

function on_field(t, n, dimension, points, components, values, user)
    return enter(f -> evaluate(f, t, n, Val(Int(dimension)), points, components, values), user)
end

function on_backward_euler(t, k, n, y_old, y, user)
    return enter(user) do solve!
        solution = load(y, n)
        solve!(solution, t, k, load(y_old, n))
        store(y, solution, n)
    end
end

function on_rhs(t, n, y, f, user)
    return enter(user) do rhs!
        slope = zeros(n)
        rhs!(slope, t, load(y, n))
        store(f, slope, n)
    end
end

function on_jacobian(t, n, y, jacobian, user)
    return enter(user) do jacobian!
        matrix = zeros(n, n)
        jacobian!(matrix, t, load(y, n))
        store(jacobian, matrix, n * n)
    end
end

on_norm(n, y, result, user) = enter(norm -> unsafe_store!(result, norm(load(y, n))), user)

function on_judge(t, k, estimate, norm, accept, next_k, user)
    return enter(user) do judge
        accepted, next = judge(t, k, estimate, norm)
        unsafe_store!(accept, accepted::Bool)
        unsafe_store!(next_k, next)
    end
end

function on_log(level, message, user)
    enter(sink -> sink(findfirst(==(level), CAPI.dln_log_level), unsafe_string(message)), user)
    return nothing
end

field_entry() = CAPI.@dln_field_fn on_field
backward_euler_entry() = CAPI.@dln_backward_euler_fn on_backward_euler
rhs_entry() = CAPI.@dln_rhs_fn on_rhs
jacobian_entry() = CAPI.@dln_jacobian_fn on_jacobian
norm_entry() = CAPI.@dln_norm_fn on_norm
judge_entry() = CAPI.@dln_controller_fn on_judge
log_entry() = CAPI.@dln_log_fn on_log
