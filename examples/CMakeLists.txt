# Each folder is also a project of its own. Here they get the project's warnings.
link_libraries(dln_flags)
unset(CMAKE_RUNTIME_OUTPUT_DIRECTORY)

add_subdirectory(c)
if(DLN_BUILD_FORTRAN)
  add_subdirectory(fortran)
endif()
