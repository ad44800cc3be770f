# Install rules. No installed file names the prefix, so it can be moved.
# The component dln_runtime is the shared library alone; dln_development is what builds a host.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/dln)
set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
set(generated ${PROJECT_BINARY_DIR}/package)

set_property(TARGET dln PROPERTY INSTALL_RPATH "")
install(TARGETS dln EXPORT dln_targets
        LIBRARY COMPONENT dln_runtime NAMELINK_COMPONENT dln_development)
install(DIRECTORY include/dln TYPE INCLUDE COMPONENT dln_development)
install(EXPORT dln_targets NAMESPACE dln:: FILE dlnTargets.cmake DESTINATION ${package_dir}
        COMPONENT dln_development)

set(fortran_compiler none)
if(DLN_BUILD_FORTRAN)
  string(REGEX MATCH "^[0-9]+" fortran_major ${CMAKE_Fortran_COMPILER_VERSION})
  set(fortran_compiler "${CMAKE_Fortran_COMPILER_ID} ${fortran_major}")
endif()
configure_package_config_file(cmake/dlnConfig.cmake.in ${generated}/dlnConfig.cmake
                              INSTALL_DESTINATION ${package_dir} PATH_VARS CMAKE_INSTALL_DATADIR)
write_basic_package_version_file(${generated}/dlnConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${generated}/dlnConfig.cmake ${generated}/dlnConfigVersion.cmake
        DESTINATION ${package_dir} COMPONENT dln_development)

file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/dln.pc.in ${generated}/dln.pc @ONLY)
install(FILES ${generated}/dln.pc DESTINATION ${pkgconfig_dir} COMPONENT dln_development)
