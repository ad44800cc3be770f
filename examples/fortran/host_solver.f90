! The host's own backward Euler solver, made second order and adaptive.
! The equation is y' = -50 (y - cos t), y(0) = 0.
program host_solver
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use dln
  implicit none
  real(dp), parameter :: t_end = 2
  type(dln_context) :: context
  type(dln_problem) :: problem
  type(dln_controller) :: controller
  type(dln_stepper) :: stepper
  real(dp) :: t_beta, k_be, y_old(1), y(1)
  logical :: accepted

  call context%create()
  call problem%create_system(context, size(y))
  call controller%create_pi(context, relative=1e-6_dp, absolute=1e-9_dp)
  call stepper%create(problem)
  call stepper%set_controller(controller)
  call stepper%set_initial(0.0_dp, [0.0_dp])
  call stepper%set_stop_time(t_end)

  do while (stepper%get_value(DLN_VALUE_TIME) < t_end)
    call stepper%begin_step(t_beta, k_be, y_old, y)
    y = backward_euler(t_beta, k_be, y_old)
    call stepper%end_step(y, accepted)
  end do

  call stepper%get_state(y)
  print '(a, es19.12)', 'y ', y(1)
  print '(a, i0)', 'steps ', stepper%get_count(DLN_COUNT_STEPS)

  call stepper%destroy()
  call controller%destroy()
  call problem%destroy()
  call context%destroy()

contains

  ! The code that the host already has: one step of size k that ends at t.
  elemental real(dp) function backward_euler(t, k, previous)
    real(dp), intent(in) :: t, k, previous
    backward_euler = (previous + 50*k*cos(t))/(1 + 50*k)
  end function backward_euler

end program host_solver
