# The sources are installed even without a Fortran compiler: find_package(dln) compiles them for a
# host whose compiler cannot read our module files.
include(sources.cmake)
set(source_dir ${CMAKE_INSTALL_DATADIR}/dln/fortran)
install(FILES ${dln_fortran_sources} sources.cmake DESTINATION ${source_dir}
        COMPONENT dln_development)
if(NOT DLN_BUILD_FORTRAN)
  return()
endif()

set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
set(module_dir ${CMAKE_INSTALL_LIBDIR}/fortran/dln)
add_library(dln_fortran STATIC ${dln_fortran_sources})
add_library(dln::fortran ALIAS dln_fortran)
target_link_libraries(dln_fortran PUBLIC dln PRIVATE $<BUILD_INTERFACE:dln_flags>)
target_include_directories(dln_fortran PUBLIC $<BUILD_INTERFACE:${modules}>
                           $<INSTALL_INTERFACE:${module_dir}>)
# It only forwards calls, so more optimisation would buy nothing but compile time.
target_compile_options(dln_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-O1>)
set_target_properties(dln_fortran PROPERTIES Fortran_MODULE_DIRECTORY ${modules}
                      POSITION_INDEPENDENT_CODE ON EXPORT_NAME fortran)

install(TARGETS dln_fortran EXPORT dln_fortran_targets ARCHIVE COMPONENT dln_development)
install(DIRECTORY ${modules}/ DESTINATION ${module_dir} COMPONENT dln_development)
install(EXPORT dln_fortran_targets NAMESPACE dln:: FILE dlnFortranTargets.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/dln COMPONENT dln_development)
configure_file(dln-fortran.pc.in dln-fortran.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/dln-fortran.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT dln_development)
