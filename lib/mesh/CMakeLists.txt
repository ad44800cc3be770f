dln_add_layer(mesh USES base SOURCES
  boundary.cpp
  box_tree.cpp
  build.cpp
  geometry.cpp
  grid.cpp
  locator.cpp
  mesh.cpp
  partition.cpp
  periodic.cpp
  refine.cpp
)
if(DLN_MPI)
  target_sources(dln_mesh PRIVATE assign_ranks.cpp)
  # The work is done inside Zoltan's library, and its headers are slow to optimise.
  set_source_files_properties(assign_ranks.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
