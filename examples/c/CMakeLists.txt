# cmake -S . -B build -DCMAKE_PREFIX_PATH=<where libdln is installed>
cmake_minimum_required(VERSION 3.21)
project(dln_c_examples LANGUAGES C)

if(NOT TARGET dln::dln)
  find_package(dln 1 REQUIRED)
endif()

foreach(name taylor_green host_solver adaptive_heat)
  add_executable(c_${name} ${name}.c)
  target_link_libraries(c_${name} PRIVATE dln::dln m)
  set_target_properties(c_${name} PROPERTIES OUTPUT_NAME ${name})
endforeach()
