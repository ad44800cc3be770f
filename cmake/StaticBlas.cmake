# Belos calls BLAS only on its small Hessenberg matrix. With a static Trilinos, the reference BLAS
# goes inside libdln.so, which then needs neither a BLAS nor a Fortran run-time library, and cannot
# clash with the host's.
option(DLN_STATIC_BLAS "With a static Trilinos, link Debian's static reference BLAS" ON)

set(static_blas /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/blas/libblas.a)
if(NOT DLN_STATIC_BLAS OR NOT dln_stack_is_static OR NOT EXISTS ${static_blas})
  return()
endif()

add_library(dln_blas_errors OBJECT ${PROJECT_SOURCE_DIR}/lib/base/blas_errors.cpp)
target_include_directories(dln_blas_errors PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(dln_blas_errors PRIVATE dln_flags)
set_target_properties(dln_blas_errors PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(dln_stack INTERFACE dln_blas_errors $<TARGET_OBJECTS:dln_blas_errors>)

# It must come straight after Teuchos, ahead of the shared BLAS that Trilinos names.
get_target_property(teuchos_links teuchosnumerics INTERFACE_LINK_LIBRARIES)
set_property(TARGET teuchosnumerics PROPERTY INTERFACE_LINK_LIBRARIES
             ${static_blas} ${teuchos_links})
