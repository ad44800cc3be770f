dln_add_layer(time USES base SOURCES
  coefficients.cpp
)
