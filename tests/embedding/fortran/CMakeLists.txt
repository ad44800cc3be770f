add_library(fortran_checks STATIC checks.f90)
target_link_libraries(fortran_checks PUBLIC dln::fortran dln_flags)
target_include_directories(fortran_checks PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(fortran_checks PUBLIC -O0)

foreach(name meshes systems flows traps unchecked)
  add_executable(test_fortran_${name} ${name}.f90)
  target_link_libraries(test_fortran_${name} PRIVATE fortran_checks)
  add_test(NAME fortran.${name} COMMAND test_fortran_${name})
  set_tests_properties(fortran.${name} PROPERTIES LABELS embedding TIMEOUT 300
                       ENVIRONMENT "OMP_NUM_THREADS=2;OMP_WAIT_POLICY=passive")
endforeach()

target_compile_options(test_fortran_traps PRIVATE
  $<$<Fortran_COMPILER_ID:GNU>:-ffpe-trap=invalid,zero,overflow,underflow,denormal>)
set_tests_properties(fortran.unchecked PROPERTIES
  PASS_REGULAR_EXPRESSION "dln_mesh_count_boundary_nodes: [^\n]*inlet[^\n]*\nERROR STOP 1"
  FAIL_REGULAR_EXPRESSION "went on")
