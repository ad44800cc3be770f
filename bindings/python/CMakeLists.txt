# Puts libdln.so into the wheel. pip runs this file; see pyproject.toml.
cmake_minimum_required(VERSION 3.21)
project(dln_wheel LANGUAGES NONE)

get_filename_component(root ${PROJECT_SOURCE_DIR}/../.. ABSOLUTE)

if(NOT "$ENV{DLN_LIBRARY}" STREQUAL "")
  if(NOT IS_ABSOLUTE "$ENV{DLN_LIBRARY}" OR NOT EXISTS "$ENV{DLN_LIBRARY}")
    message(FATAL_ERROR "DLN_LIBRARY is '$ENV{DLN_LIBRARY}'; set it to the full path of libdln.so")
  endif()
  file(REAL_PATH "$ENV{DLN_LIBRARY}" library)
else()
  set(DLN_STACK "$ENV{DLN_STACK}" CACHE PATH "Prefix of Trilinos")
  if(NOT DLN_STACK AND NOT DLN_MPI AND EXISTS /etc/debian_version)
    # cmake/Stack.cmake would run this too, but only after looking for the compiler that it
    # installs. The PATH puts Debian's CMake before the one that pip may have fetched.
    execute_process(COMMAND ${CMAKE_COMMAND} -E env PATH=/usr/bin:$ENV{PATH}
                            ${root}/scripts/build-stack
                    OUTPUT_VARIABLE DLN_STACK OUTPUT_STRIP_TRAILING_WHITESPACE
                    COMMAND_ERROR_IS_FATAL ANY)
  endif()
  enable_language(C CXX)
  # As in the presets: each layer then reads the headers of Kokkos only once.
  set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each target as one file")
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
  add_subdirectory(${root} dln)
  set(library $<TARGET_FILE:dln>)
endif()

install(PROGRAMS ${library} DESTINATION dln RENAME libdln.so COMPONENT python)
