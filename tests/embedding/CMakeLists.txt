# These hosts do not start MPI.
if(DLN_MPI)
  return()
endif()

add_subdirectory(lifecycle)
if(DLN_BUILD_FORTRAN)
  add_subdirectory(fortran)
endif()

# The rest build and run hosts that have no sanitizers, which cannot load a library that has.
if(DLN_SANITIZE)
  return()
endif()
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

# harness.py reads these.
set(environment
  DLN_BUILD_DIR=${PROJECT_BINARY_DIR}
  DLN_TRILINOS_DIR=${Trilinos_DIR}
  DLN_STACK_IS_STATIC=$<BOOL:${dln_stack_is_static}>
  OMP_NUM_THREADS=1
  PYTHONDONTWRITEBYTECODE=1
)
foreach(name abi documents examples fetch install symbols)
  add_test(NAME embedding.${name}
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
  set_tests_properties(embedding.${name} PROPERTIES ENVIRONMENT "${environment}" LABELS embedding)
endforeach()
