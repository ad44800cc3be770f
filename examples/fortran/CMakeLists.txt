# cmake -S . -B build -DCMAKE_PREFIX_PATH=<where libdln is installed>
cmake_minimum_required(VERSION 3.21)
project(dln_fortran_examples LANGUAGES Fortran)

if(NOT TARGET dln::fortran)
  find_package(dln 1 REQUIRED COMPONENTS fortran)
endif()

foreach(name taylor_green host_solver heated_cavity)
  add_executable(fortran_${name} ${name}.f90)
  target_link_libraries(fortran_${name} PRIVATE dln::fortran)
  set_target_properties(fortran_${name} PROPERTIES OUTPUT_NAME ${name})
endforeach()
target_sources(fortran_heated_cavity PRIVATE heat_solver.f90)
