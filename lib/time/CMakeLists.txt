dln_add_layer(time USES base SOURCES
  archive.cpp
  assessment.cpp
  coefficients.cpp
  controller.cpp
  dense_lu.cpp
  diagnostics.cpp
  estimator.cpp
  newton.cpp
  planning.cpp
  schedule.cpp
  stepper.cpp
  system.cpp
)
