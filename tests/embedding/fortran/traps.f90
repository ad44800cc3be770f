! A host built with floating-point traps on. Its OpenMP threads inherit them.
program traps
  use, intrinsic :: ieee_exceptions
  use checks
  implicit none
  type(dln_context) :: context
  type(dln_mesh) :: mesh
  type(dln_problem) :: problem
  type(dln_stepper) :: stepper
  logical :: before(size(ieee_usual)), after(size(ieee_usual))
  integer :: status

  call ieee_get_halting_mode(ieee_usual, before)
  call expect(all(before), 'traps are on')

  call context%create()
  call context%set_threads(2)
  call mesh%create_rectangle(context, 0.0_dp, 1.0_dp, 0.0_dp, 1.0_dp, 12, 12)
  call problem%create_flow(mesh, 0.01_dp)
  call problem%set_velocity_array('top', [0.0_dp, 0.0_dp])
  call stepper%create(problem)

  ! At rest, every relative measure is 0/0.
  call stepper%advance(0.1_dp)
  call expect(.not. stepper%get_value(DLN_VALUE_ENERGY) > 0, 'the fluid stays at rest')

  ! Squares of this underflow.
  call problem%set_velocity_array('top', [1e-200_dp, 0.0_dp])
  call stepper%step_by(0.1_dp, status)

  ! Squares of this overflow, on the way to a status.
  call problem%set_velocity_array('top', [1e200_dp, 0.0_dp])
  call stepper%step_by(0.1_dp, status)
  call expect(status == DLN_ERROR_SOLVER, 'the solver gives up')

  call problem%set_velocity_array('top', [1.0_dp, 0.0_dp])
  call stepper%restart()
  call stepper%step_by(0.1_dp)
  call expect(stepper%get_value(DLN_VALUE_ENERGY) > 0, 'the lid drives the fluid')

  call stepper%destroy()
  call problem%destroy()
  call mesh%destroy()
  call context%destroy()
  call ieee_get_halting_mode(ieee_usual, after)
  call expect(all(after), 'traps are still on')
end program traps
