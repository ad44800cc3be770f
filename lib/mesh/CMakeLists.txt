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
