find_package(benchmark REQUIRED)
add_executable(bench_kernels kernels.cpp)
target_link_libraries(bench_kernels PRIVATE dln_flow dln_flags dln_stack benchmark::benchmark)

add_subdirectory(ode)
