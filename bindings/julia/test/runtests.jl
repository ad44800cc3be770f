using DLN, Test

"The status of the `DLNError` that `f()` throws."
function status_of(f)
    try
        f()
    catch failure
        failure isa DLNError ? (return failure.status) : rethrow()
    end
    return :ok
end

const context = Context(threads = 1)

@testset "DLN" begin
    include("mesh.jl")
    include("system.jl")
    include("flow.jl")
    include("safety.jl")
end
