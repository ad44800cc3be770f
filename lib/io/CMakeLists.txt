dln_add_layer(io USES base SOURCES
  file.cpp
)
