add_library(dln SHARED
  context.cpp
  controller.cpp
  flow.cpp
  flow_problem.cpp
  guard.cpp
  mesh.cpp
  output.cpp
  snapshot.cpp
  stepper.cpp
  stepper_queries.cpp
  system.cpp
)
add_library(dln::dln ALIAS dln)
target_include_directories(dln PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(dln PRIVATE
  dln_base
  dln_flags
  dln_flow
  dln_io
  dln_mesh
  dln_time
)

# Kokkos starts once per process and OpenMP's threads outlive dlclose(), hence nodelete.
set(exports ${PROJECT_SOURCE_DIR}/lib/exports.map)
target_link_options(dln PRIVATE LINKER:--version-script=${exports} LINKER:-z,nodelete
                    LINKER:--gc-sections LINKER:--as-needed LINKER:--no-undefined)
set_target_properties(dln PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      CXX_VISIBILITY_PRESET hidden LINK_DEPENDS ${exports})
