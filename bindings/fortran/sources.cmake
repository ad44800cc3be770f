# In an order in which they can be compiled one by one.
set(dln_fortran_sources
  dln_c.f90
  dln_strings.f90
  dln_errors.f90
  dln_callbacks.f90
  dln_handles.f90
  dln_contexts.f90
  dln_meshes.f90
  dln_problems.f90
  dln_controllers.f90
  dln_stepping.f90
  dln_flows.f90
  dln_steppers.f90
  dln_outputs.f90
  dln.f90
)
list(TRANSFORM dln_fortran_sources PREPEND ${CMAKE_CURRENT_LIST_DIR}/)
