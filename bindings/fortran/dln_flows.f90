! dln/flow.h: the part of the type dln_stepper that only flows answer.
module dln_flows
  use, intrinsic :: iso_c_binding
  use dln_c
  use dln_callbacks
  use dln_errors
  use dln_handles
  use dln_stepping
  use dln_strings
  implicit none
  private
  public :: dln_stepper_flow

  type, abstract, extends(dln_stepper_core) :: dln_stepper_flow
  contains
    procedure :: set_scheme
    procedure :: set_linear_tolerance
    procedure :: set_initial_velocity
    procedure :: set_initial_pressures
    procedure :: get_velocity
    procedure :: get_pressure
    procedure :: interpolate_pressure
    procedure :: get_vorticity
    procedure :: probe
    procedure :: get_force
    procedure :: get_torque
    procedure :: get_flux
    procedure :: get_velocity_error
    procedure :: get_gradient_error
    procedure :: get_pressure_error
    procedure :: get_distance
    procedure :: write_vtu
  end type dln_stepper_flow

contains

  subroutine set_scheme(self, scheme, status)
    class(dln_stepper_flow), intent(in) :: self
    integer(c_int32_t), intent(in) :: scheme
    integer, intent(out), optional :: status
    call check(dln_stepper_set_scheme(self%c_handle(), scheme), status)
  end subroutine set_scheme

  subroutine set_linear_tolerance(self, tolerance, status)
    class(dln_stepper_flow), intent(in) :: self
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: status
    call check(dln_stepper_set_linear_tolerance(self%c_handle(), tolerance), status)
  end subroutine set_linear_tolerance

  subroutine set_initial_velocity(self, t, velocity, user, status)
    class(dln_stepper_flow), intent(in) :: self
    real(c_double), intent(in) :: t
    procedure(dln_field_procedure) :: velocity
    class(*), target, optional :: user
    integer, intent(out), optional :: status
    type(c_callback) :: callback

    callback = keep_field(self, velocity, user)
    call check(dln_stepper_set_initial_velocity(self%c_handle(), t, callback%entry, &
                                                callback%user), status)
  end subroutine set_initial_velocity

  subroutine set_initial_pressures(self, p0, p1, status)
    class(dln_stepper_flow), intent(in) :: self
    real(c_double), intent(in) :: p0(:), p1(:)
    integer, intent(out), optional :: status
    integer(c_int64_t) :: n

    n = common_length(length_of(p0), length_of(p1))
    call check(dln_stepper_set_initial_pressures(self%c_handle(), n, p0, p1), status)
  end subroutine set_initial_pressures

  subroutine get_velocity(self, velocity, status)
    class(dln_stepper_flow), intent(in) :: self
    real(c_double), intent(out) :: velocity(:, :)
    integer, intent(out), optional :: status
    call check(dln_stepper_get_velocity(self%c_handle(), length_of(velocity, dimension_of(self)), &
                                        velocity), status)
  end subroutine get_velocity

  subroutine get_pressure(self, pressure, status)
    class(dln_stepper_flow), intent(in) :: self
    real(c_double), intent(out) :: pressure(:)
    integer, intent(out), optional :: status
    call check(dln_stepper_get_pressure(self%c_handle(), length_of(pressure), pressure), status)
  end subroutine get_pressure

  subroutine interpolate_pressure(self, t, pressure, status)
    class(dln_stepper_flow), intent(in) :: self
    real(c_double), intent(in) :: t
    real(c_double), intent(out) :: pressure(:)
    integer, intent(out), optional :: status
    call check(dln_stepper_interpolate_pressure(self%c_handle(), t, length_of(pressure), &
                                                pressure), status)
  end subroutine interpolate_pressure

  ! vorticity(1, nodes) in 2D, vorticity(3, nodes) in 3D.
  subroutine get_vorticity(self, vorticity, status)
    class(dln_stepper_flow), intent(in) :: self
    real(c_double), intent(out) :: vorticity(:, :)
    integer, intent(out), optional :: status
    integer(c_int64_t) :: n

    n = length_of(vorticity, rows_of_flow(self, in_2d=1, in_3d=3))
    call check(dln_stepper_get_vorticity(self%c_handle(), n, vorticity), status)
  end subroutine get_vorticity

  ! Each column of values is the velocity, then the pressure.
  subroutine probe(self, points, values, status)
    class(dln_stepper_flow), intent(in) :: self
    real(c_double), intent(in) :: points(:, :)
    real(c_double), intent(out) :: values(:, :)
    integer, intent(out), optional :: status
    integer(c_int64_t) :: n_points, n_values

    n_points = length_of(points, dimension_of(self))
    n_values = length_of(values, rows_of_flow(self, in_2d=3, in_3d=4))
    call check(dln_stepper_probe(self%c_handle(), n_points, points, n_values, values), status)
  end subroutine probe

  subroutine get_force(self, boundary, force, status)
    class(dln_stepper_flow), intent(in) :: self
    class(*), intent(in) :: boundary
    real(c_double), intent(out) :: force(:)
    integer, intent(out), optional :: status
    call check(dln_stepper_get_force(self%c_handle(), boundary_to_c(boundary), length_of(force), &
                                     force), status)
  end subroutine get_force

  subroutine get_torque(self, boundary, centre, torque, status)
    class(dln_stepper_flow), intent(in) :: self
    class(*), intent(in) :: boundary
    real(c_double), intent(in) :: centre(:)
    real(c_double), intent(out) :: torque(:)
    integer, intent(out), optional :: status
    call check(dln_stepper_get_torque(self%c_handle(), boundary_to_c(boundary), &
                                      length_of(centre), centre, length_of(torque), torque), status)
  end subroutine get_torque

  function get_flux(self, boundary, status) result(flux)
    class(dln_stepper_flow), intent(in) :: self
    class(*), intent(in) :: boundary
    integer, intent(out), optional :: status
    real(c_double) :: flux

    flux = 0
    call check(dln_stepper_get_flux(self%c_handle(), boundary_to_c(boundary), flux), status)
  end function get_flux

  function get_velocity_error(self, velocity, user, status) result(error)
    class(dln_stepper_flow), intent(in) :: self
    procedure(dln_field_procedure) :: velocity
    class(*), target, optional :: user
    integer, intent(out), optional :: status
    real(c_double) :: error
    type(c_callback) :: callback

    callback = keep_field(self, velocity, user)
    error = 0
    call check(dln_stepper_get_velocity_error(self%c_handle(), callback%entry, callback%user, &
                                              error), status)
  end function get_velocity_error

  ! Component (i - 1) * dimension + j of the field is du_i/dx_j.
  function get_gradient_error(self, gradient, user, status) result(error)
    class(dln_stepper_flow), intent(in) :: self
    procedure(dln_field_procedure) :: gradient
    class(*), target, optional :: user
    integer, intent(out), optional :: status
    real(c_double) :: error
    type(c_callback) :: callback

    callback = keep_field(self, gradient, user)
    error = 0
    call check(dln_stepper_get_gradient_error(self%c_handle(), callback%entry, callback%user, &
                                              error), status)
  end function get_gradient_error

  function get_pressure_error(self, pressure, user, status) result(error)
    class(dln_stepper_flow), intent(in) :: self
    procedure(dln_field_procedure) :: pressure
    class(*), target, optional :: user
    integer, intent(out), optional :: status
    real(c_double) :: error
    type(c_callback) :: callback

    callback = keep_field(self, pressure, user)
    error = 0
    call check(dln_stepper_get_pressure_error(self%c_handle(), callback%entry, callback%user, &
                                              error), status)
  end function get_pressure_error

  subroutine get_distance(self, velocity, l2, h1, status)
    class(dln_stepper_flow), intent(in) :: self
    real(c_double), intent(in) :: velocity(:, :)
    real(c_double), intent(out) :: l2, h1
    integer, intent(out), optional :: status
    call check(dln_stepper_get_distance(self%c_handle(), length_of(velocity, dimension_of(self)), &
                                        velocity, l2, h1), status)
  end subroutine get_distance

  subroutine write_vtu(self, path, status)
    class(dln_stepper_flow), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    call check(dln_stepper_write_vtu(self%c_handle(), to_c(path)), status)
  end subroutine write_vtu

  ! For a host system any number will do, because the library refuses the call itself.
  pure integer function rows_of_flow(self, in_2d, in_3d) result(rows)
    class(dln_stepper_flow), intent(in) :: self
    integer, intent(in) :: in_2d, in_3d

    rows = 0
    if (dimension_of(self) == 2) rows = in_2d
    if (dimension_of(self) == 3) rows = in_3d
  end function rows_of_flow

end module dln_flows
