dln_add_layer(io USES base mesh SOURCES
  file.cpp
)
