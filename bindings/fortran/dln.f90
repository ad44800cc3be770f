! libdln for Fortran 2008. docs/fortran.md says how C's calls map to it.
module dln
  use dln_c  ! The constants, and the C functions for hosts that want them.
  use dln_callbacks, only: dln_callback, dln_field_procedure, dln_backward_euler_procedure, &
                           dln_rhs_procedure, dln_jacobian_procedure, dln_norm_procedure, &
                           dln_controller_procedure, dln_log_procedure
  use dln_contexts, only: dln_context
  use dln_controllers, only: dln_controller
  use dln_errors, only: dln_last_error, dln_status_name, dln_version
  use dln_meshes, only: dln_mesh
  use dln_outputs, only: dln_output
  use dln_problems, only: dln_problem
  use dln_steppers, only: dln_snapshot, dln_stepper
  implicit none
end module dln
