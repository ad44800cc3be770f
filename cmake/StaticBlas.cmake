# Belos calls BLAS only on its small Hessenberg matrix. With a static Trilinos, the reference BLAS
# goes inside libdln.so, which then needs neither a BLAS nor a Fortran run-time library, and cannot
# clash with the host's.
option(DLN_STATIC_BLAS "With a static Trilinos, link Debian's static reference BLAS" ON)

set(system_libraries /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE})
set(static_blas ${system_libraries}/blas/libblas.a)
set(static_lapack ${system_libraries}/liblapack_pic.a)
if(NOT DLN_STATIC_BLAS OR DLN_SANITIZE OR NOT dln_stack_is_static
   OR NOT EXISTS ${static_blas} OR NOT EXISTS ${static_lapack})
  return()
endif()

add_library(dln_blas_errors OBJECT ${PROJECT_SOURCE_DIR}/lib/base/blas_errors.cpp)
target_include_directories(dln_blas_errors PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(dln_blas_errors PRIVATE dln_flags)
set_target_properties(dln_blas_errors PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(dln_stack INTERFACE dln_blas_errors $<TARGET_OBJECTS:dln_blas_errors>)

# Teuchos wraps all of LAPACK in one object. The unused wrappers must go, for some of the routines
# behind them call the Fortran run-time library.
target_link_options(dln_stack INTERFACE LINKER:--gc-sections)

macro(dln_use_static_blas libraries)
  list(TRANSFORM ${libraries} REPLACE "^.*/libblas\\.so$" ${static_blas})
  list(TRANSFORM ${libraries} REPLACE "^.*/liblapack\\.so$" ${static_lapack})
endmacro()
dln_use_static_blas(Trilinos_TPL_LIBRARIES)
foreach(library ${Trilinos_LIBRARIES})
  if(TARGET ${library})
    get_property(links TARGET ${library} PROPERTY INTERFACE_LINK_LIBRARIES)
    dln_use_static_blas(links)
    set_property(TARGET ${library} PROPERTY INTERFACE_LINK_LIBRARIES ${links})
  endif()
endforeach()
