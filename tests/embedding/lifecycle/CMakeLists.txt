# Kokkos' own reductions, which this path uses, do not repeat bit for bit across teams.
if(DLN_EMULATE_DEVICE)
  return()
endif()

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)

# dln_add_lifecycle_test(NAME COMMAND ... [ENVIRONMENT ...]). The library never prints, so any
# output is a failure.
function(dln_add_lifecycle_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "COMMAND;ENVIRONMENT")
  add_test(NAME lifecycle.${name} COMMAND ${test_COMMAND})
  set_tests_properties(lifecycle.${name} PROPERTIES
    FAIL_REGULAR_EXPRESSION "." TIMEOUT 300 LABELS embedding
    ENVIRONMENT "OMP_NUM_THREADS=2;OMP_WAIT_POLICY=passive;${test_ENVIRONMENT}")
endfunction()

add_library(small_flow SHARED small_flow.c)
target_link_libraries(small_flow PUBLIC dln::dln PRIVATE dln_flags)

add_executable(test_lifecycle lifecycle.c)
target_link_libraries(test_lifecycle PRIVATE small_flow dln_flags OpenMP::OpenMP_C
                      Threads::Threads m)
set(cases many_times any_order during_exit created_during_exit never_destroyed two_threads
    handed_to_another_thread inside_openmp fewer_threads_granted host_settings_kept)
if(NOT DLN_SANITIZE)  # AddressSanitizer cannot run under a limit on address space.
  list(APPEND cases out_of_memory)
endif()
foreach(case ${cases})
  dln_add_lifecycle_test(${case} COMMAND test_lifecycle ${case})
endforeach()
dln_add_lifecycle_test(thread_limit COMMAND test_lifecycle same_as_without_pool
                       ENVIRONMENT OMP_THREAD_LIMIT=1)
dln_add_lifecycle_test(dynamic_teams COMMAND test_lifecycle same_as_without_pool
                       ENVIRONMENT OMP_DYNAMIC=true OMP_NUM_THREADS=1)
dln_add_lifecycle_test(kokkos_variables COMMAND test_lifecycle same_as_without_pool
                       ENVIRONMENT KOKKOS_NUM_THREADS=3)

add_executable(test_reload reload.c)
target_link_libraries(test_reload PRIVATE dln_flags ${CMAKE_DL_LIBS} m)
add_dependencies(test_reload small_flow)
dln_add_lifecycle_test(reload COMMAND test_reload $<TARGET_FILE:small_flow>)

if(DLN_SANITIZE)  # The two hosts below are slow to compile with sanitizers.
  return()
endif()

# The library's own objects, linked into the host so that both use one Kokkos.
add_executable(test_shared_kokkos kokkos_host.cpp small_flow.c $<TARGET_OBJECTS:dln>)
target_compile_definitions(test_shared_kokkos PRIVATE SHARES_KOKKOS)
target_compile_options(test_shared_kokkos PRIVATE -O0)
target_include_directories(test_shared_kokkos PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(test_shared_kokkos PRIVATE $<TARGET_PROPERTY:dln,LINK_LIBRARIES> dln_stack)
dln_add_lifecycle_test(shared_kokkos COMMAND test_shared_kokkos --kokkos-disable-warnings)

# Debian's libtrilinos-kokkos-dev has the same symbols as our Kokkos, and only the Serial back end.
if(dln_stack_is_static)
  find_library(DLN_OTHER_KOKKOS trilinos_kokkoscore)
  find_path(DLN_OTHER_KOKKOS_HEADERS trilinos/KokkosCore_config.h)
  if(DLN_OTHER_KOKKOS AND DLN_OTHER_KOKKOS_HEADERS)
    add_executable(test_other_kokkos kokkos_host.cpp)
    target_compile_options(test_other_kokkos PRIVATE -O0)
    target_include_directories(test_other_kokkos SYSTEM PRIVATE
                               ${DLN_OTHER_KOKKOS_HEADERS}/trilinos)
    target_link_libraries(test_other_kokkos PRIVATE ${DLN_OTHER_KOKKOS} small_flow dln_flags
                          Threads::Threads)
    set_target_properties(test_other_kokkos PROPERTIES ENABLE_EXPORTS ON)
    dln_add_lifecycle_test(other_kokkos COMMAND test_other_kokkos)
  else()
    message(WARNING "lifecycle.other_kokkos is left out: it needs libtrilinos-kokkos-dev")
  endif()
endif()
