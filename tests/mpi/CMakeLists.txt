# `cmake --build build-mpi --target mpi_tests` builds what `ctest -L mpi` runs, and nothing else.
find_package(MPI REQUIRED COMPONENTS C)
add_custom_target(mpi_tests)

# Open MPI refuses root, and more ranks than cores, unless told. Other MPIs ignore these.
set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMP_NUM_THREADS=1)

function(dln_add_mpi_test name target)
  add_dependencies(mpi_tests ${target})
  add_test(NAME mpi_${name} COMMAND ${ARGN})
  # A deadlock shows as a timeout.
  set_tests_properties(mpi_${name} PROPERTIES LABELS mpi TIMEOUT 300 PROCESSORS 3
                       ENVIRONMENT "${environment}")
endfunction()

# dln_add_mpi_program(NAME SOURCES ... LINKS ...) makes a program, and runs it on three ranks.
function(dln_add_mpi_program name)
  cmake_parse_arguments(PARSE_ARGV 1 program "" "" "SOURCES;LINKS")
  set(target test_mpi_${name})
  add_executable(${target} ${program_SOURCES})
  target_link_libraries(${target} PRIVATE ${program_LINKS} dln_flags)
  target_compile_options(${target} PRIVATE -O0)
  dln_add_mpi_test(${name} ${target} ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3
                   ${MPIEXEC_PREFLAGS} $<TARGET_FILE:${target}> ${MPIEXEC_POSTFLAGS})
endfunction()

dln_add_mpi_program(seam SOURCES seam_test.cpp LINKS dln_solve GTest::gtest_main MPI::MPI_CXX)
dln_add_mpi_program(api SOURCES api_test.cpp LINKS dln GTest::gtest_main MPI::MPI_CXX)
dln_add_mpi_program(memory SOURCES memory_test.cpp LINKS dln GTest::gtest_main MPI::MPI_CXX)
dln_add_mpi_program(c_host SOURCES c_host.c LINKS dln MPI::MPI_C m)
if(DLN_BUILD_FORTRAN)
  find_package(MPI REQUIRED COMPONENTS Fortran)
  dln_add_mpi_program(fortran_host SOURCES fortran_host.f90 LINKS dln_fortran MPI::MPI_Fortran)
endif()

if(DLN_BUILD_DRIVER)
  find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
  dln_add_mpi_test(driver dln-flow ${CMAKE_COMMAND} -E env DLN_FLOW=$<TARGET_FILE:dln-flow>
                   DLN_MPIEXEC=${MPIEXEC_EXECUTABLE} ${Python3_EXECUTABLE} -B -m pytest -q
                   -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/test_driver.py)
  set_tests_properties(mpi_driver PROPERTIES
                       SKIP_REGULAR_EXPRESSION "No module named '?(pytest|meshio|numpy)")
endif()
