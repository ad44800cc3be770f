dln_add_layer(io USES base mesh SOURCES
  checkpoint.cpp
  file.cpp
)
