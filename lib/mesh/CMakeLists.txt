dln_add_layer(mesh USES base SOURCES
  boundary.cpp
  build.cpp
  geometry.cpp
  grid.cpp
  mesh.cpp
  partition.cpp
)
