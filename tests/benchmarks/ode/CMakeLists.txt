# Needs SUNDIALS 6 or later: libsundials-dev on Debian.
find_path(CVODE_INCLUDE_DIR cvode/cvode.h)
find_library(CVODE_LIBRARY sundials_cvode)
find_library(SUNDIALS_CORE_LIBRARY sundials_core)  # Split from the rest in version 7.
if(NOT CVODE_INCLUDE_DIR OR NOT CVODE_LIBRARY)
  message(STATUS "SUNDIALS was not found, so cvode_comparison is not built")
  return()
endif()

add_executable(cvode_comparison cvode_comparison.cpp)
target_include_directories(cvode_comparison PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_include_directories(cvode_comparison SYSTEM PRIVATE ${CVODE_INCLUDE_DIR})
target_link_libraries(cvode_comparison PRIVATE dln dln_flags ${CVODE_LIBRARY}
                      $<$<BOOL:${SUNDIALS_CORE_LIBRARY}>:${SUNDIALS_CORE_LIBRARY}>)
