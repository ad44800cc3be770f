! A decaying Taylor-Green vortex on the unit square, compared with the exact solution.

! Callbacks are module procedures: an internal procedure would need an executable stack.
module vortex
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use dln
  implicit none
  real(dp), parameter :: pi = acos(-1.0_dp), nu = 0.01_dp

contains

  subroutine exact_velocity(t, points, values, callback)
    real(dp), intent(in) :: t, points(:, :)
    real(dp), intent(out) :: values(:, :)
    type(dln_callback), intent(inout) :: callback

    associate (x => points(1, :), y => points(2, :), decay => exp(-2*pi*pi*nu*t))
      values(1, :) = -cos(pi*x)*sin(pi*y)*decay
      values(2, :) = sin(pi*x)*cos(pi*y)*decay
    end associate
    callback%result = DLN_CALLBACK_OK
  end subroutine exact_velocity

end module vortex

program taylor_green
  use dln
  use vortex, only: dp, exact_velocity, nu
  implicit none
  type(dln_context) :: context
  type(dln_mesh) :: mesh
  type(dln_problem) :: problem
  type(dln_controller) :: controller
  type(dln_stepper) :: stepper

  ! Without a status argument, a call that fails prints its message and stops.
  call context%create()
  call mesh%create_rectangle(context, 0.0_dp, 1.0_dp, 0.0_dp, 1.0_dp, 16, 16)
  call problem%create_flow(mesh, nu)
  call problem%set_velocity('*', exact_velocity)
  call controller%create_fixed(context, 1.0_dp/16)

  call stepper%create(problem)
  call stepper%set_controller(controller)
  call stepper%set_initial_velocity(0.0_dp, exact_velocity)
  call stepper%advance(1.0_dp)

  print '(a, es18.12)', 'energy ', stepper%get_value(DLN_VALUE_ENERGY)
  print '(a, es18.12)', 'error ', stepper%get_velocity_error(exact_velocity)

  call stepper%destroy()
  call controller%destroy()
  call problem%destroy()
  call mesh%destroy()
  call context%destroy()
end program taylor_green
