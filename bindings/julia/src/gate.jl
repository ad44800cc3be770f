# The crossing between Julia and C, in both directions. An exception cannot travel through C, so
# one that is thrown in a callback waits at the gate until the library has returned.

"""
A call failed. `status` is a name such as `:error_mesh`. Every object stays usable, and a stepper
stands at its last accepted step.
"""
struct DLNError <: Exception
    status::Symbol
    message::String
end

Base.showerror(io::IO, failure::DLNError) = print(io, "DLNError: ", failure.message)

"Throw `Retry()` in a callback to have the step tried again with a smaller size."
struct Retry <: Exception end

"Admits one task at a time to a context and the handles made from it."
mutable struct Gate
    lock::ReentrantLock
    pending::Union{Some{Any},Nothing}
end

Gate() = Gate(ReentrantLock(), nothing)

"Calls a C function that returns a status, and throws whatever went wrong."
function call(gate::Gate, f::F, arguments...) where {F}
    lock(gate.lock) do
        # Ctrl-C must not unwind the library's frames. It arrives when the call is over.
        disable_sigint() do
            gate.pending = nothing
            status = f(arguments...)
            pending, gate.pending = gate.pending, nothing
            pending === nothing || throw(something(pending))
            status == CAPI.DLN_OK || throw(last_error(status))
        end
    end
    return nothing
end

function last_error(status)
    name = something(findfirst(==(status), CAPI.dln_status), :unknown)
    return DLNError(name, unsafe_string(CAPI.dln_get_last_error()))
end

"Runs Julia code for the library. It never throws."
function call_back(f::F, gate::Gate) where {F}
    gate.pending === nothing || return CAPI.DLN_CALLBACK_STOP
    try
        reenable_sigint(f)
    catch exception
        exception isa Retry && return CAPI.DLN_CALLBACK_RETRY
        gate.pending = Some{Any}(exception)
    end
    return gate.pending === nothing ? CAPI.DLN_CALLBACK_OK : CAPI.DLN_CALLBACK_STOP
end
