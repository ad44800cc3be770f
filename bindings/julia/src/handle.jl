# What all objects of the library share: ownership of a handle, and the forms of arguments.

"Owns a handle of the library, and the callbacks that were given to it."
mutable struct Handle{C}
    pointer::Ptr{C}
    gate::Gate
    destroy::Function
    callbacks::Dict{Any,Any}
end

"""
An object of the library. Objects may be closed or collected in any order. Each refers to those
it depends on, which keeps their callbacks alive.
"""
abstract type Object end

function create_handle(::Type{C}, gate::Gate, create, destroy, arguments...) where {C}
    handle = finalizer(collect_handle, Handle{C}(Ptr{C}(C_NULL), gate, destroy, Dict{Any,Any}()))
    created = Ref(handle.pointer)
    try
        call(gate, create, arguments..., created)
    finally
        handle.pointer = created[]
    end
    return handle
end

function release(handle::Handle)
    address, handle.pointer = handle.pointer, C_NULL
    handle.destroy(address)
    return nothing
end

# A finalizer runs on any thread and must not wait, so on a busy context it tries again later.
function collect_handle(handle::Handle)
    busy = handle.gate.lock
    if islocked(busy) || !trylock(busy)
        finalizer(collect_handle, handle)
        return nothing
    end
    try
        release(handle)
    finally
        unlock(busy)
    end
end

"Releases the handle now. Objects that were made from this one go on working."
Base.close(object::Object) = lock(() -> release(object.handle), gate(object).lock)

Base.isopen(object::Object) = object.handle.pointer != C_NULL

Base.show(io::IO, object::Object) = print(io, typeof(object), isopen(object) ? "" : " (closed)")

Base.Broadcast.broadcastable(object::Object) = Ref(object)

Base.deepcopy_internal(::Handle, ::IdDict) = throw(ArgumentError("DLN objects cannot be copied"))

# `ccall` keeps the object alive for the call, and with it every callback that the call can reach.
function Base.unsafe_convert(::Type{Ptr{C}}, object::Object) where {C}
    isopen(object) || throw(DLNError(:error_state, "this $(nameof(typeof(object))) is closed"))
    return (object.handle::Handle{C}).pointer
end

gate(object::Object) = object.handle.gate

"Calls a function whose first parameter is `object`."
function call(object::Object, f::F, arguments...) where {F}
    return call(gate(object), f, object, arguments...)
end

"Like `call`, for a function that returns nothing but changes `object`."
function change!(object::Object, f::F, arguments...) where {F}
    call(object, f, arguments...)
    return object
end

"Like `call`, and returns the function's last parameter."
function query(::Type{T}, object::Object, f::F, arguments...) where {T,F}
    result = Ref{T}()
    call(object, f, arguments..., result)
    return result[]
end

"Like `call`, and returns the array that the function's last parameter receives."
function query(::Type{T}, shape::Dims, object::Object, f::F, arguments...) where {T,F}
    array = Array{T}(undef, shape)
    call(object, f, arguments..., length(array), array)
    return array
end

"The constant that `name` stands for in one of the enumerations of `CAPI`."
function choose(choices::NamedTuple, name::Symbol)
    haskey(choices, name) && return choices[name]
    throw(ArgumentError("$(repr(name)) is not one of $(join(repr.(keys(choices)), ", "))"))
end

"A name, a number, or `\"*\"` for the whole boundary."
const Boundary = Union{AbstractString,Symbol,Integer}

"Numbers in any container."
const Values = Union{Real,Tuple{Vararg{Real}},AbstractArray{<:Real}}

reals(values::AbstractArray{<:Real}) = convert(Array{Float64}, values)
reals(values::Union{Real,Tuple{Vararg{Real}}}) = Float64[values...]

# The library checks lengths. These two also refuse a transpose, which it would miss.

function shaped(name, values, shape::Dims)
    array = reals(values)
    size(array) in (shape, (prod(shape),)) && return array
    throw(DimensionMismatch("$name has size $(size(array)), but must have $shape"))
end

function columns(name, values, height::Integer)
    array = reals(values)
    (ndims(array) == 1 || (ndims(array) == 2 && size(array, 1) == height)) && return array
    throw(DimensionMismatch("$name has size $(size(array)), but must have ($height, n)"))
end
