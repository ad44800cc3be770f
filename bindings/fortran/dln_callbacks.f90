! The interfaces of the host's procedures, and the C functions that call them.
module dln_callbacks
  use, intrinsic :: iso_c_binding
  use dln_c, only: DLN_CALLBACK_OK
  use dln_strings, only: from_c_array
  implicit none
  private
  public :: dln_callback, dln_field_procedure, dln_backward_euler_procedure, dln_rhs_procedure, &
            dln_jacobian_procedure, dln_norm_procedure, dln_controller_procedure, dln_log_procedure
  public :: closure, same_closure, entry_point

  ! The last argument of every callback.
  type :: dln_callback
    integer(c_int32_t) :: result = DLN_CALLBACK_OK  ! Or DLN_CALLBACK_RETRY, DLN_CALLBACK_STOP.
    class(*), pointer :: user => null()             ! What the host gave with the procedure.
  end type dln_callback

  abstract interface
    ! Evaluates values(components, n) at points(dimension, n).
    subroutine dln_field_procedure(t, points, values, callback)
      import :: c_double, dln_callback
      real(c_double), intent(in) :: t, points(:, :)
      real(c_double), intent(out) :: values(:, :)
      type(dln_callback), intent(inout) :: callback
    end subroutine dln_field_procedure

    ! Solves (y - y_old) / k = f(t, y); y holds a guess on entry.
    subroutine dln_backward_euler_procedure(t, k, y_old, y, callback)
      import :: c_double, dln_callback
      real(c_double), intent(in) :: t, k, y_old(:)
      real(c_double), intent(inout) :: y(:)
      type(dln_callback), intent(inout) :: callback
    end subroutine dln_backward_euler_procedure

    subroutine dln_rhs_procedure(t, y, f, callback)
      import :: c_double, dln_callback
      real(c_double), intent(in) :: t, y(:)
      real(c_double), intent(out) :: f(:)
      type(dln_callback), intent(inout) :: callback
    end subroutine dln_rhs_procedure

    ! jacobian(i, j) is df_i/dy_j, and is zero on entry.
    subroutine dln_jacobian_procedure(t, y, jacobian, callback)
      import :: c_double, dln_callback
      real(c_double), intent(in) :: t, y(:)
      real(c_double), intent(inout) :: jacobian(:, :)
      type(dln_callback), intent(inout) :: callback
    end subroutine dln_jacobian_procedure

    subroutine dln_norm_procedure(y, norm, callback)
      import :: c_double, dln_callback
      real(c_double), intent(in) :: y(:)
      real(c_double), intent(out) :: norm
      type(dln_callback), intent(inout) :: callback
    end subroutine dln_norm_procedure

    ! Judges a step of size k that ends at t. On entry accept is true and next_k is k.
    subroutine dln_controller_procedure(t, k, estimate, norm, accept, next_k, callback)
      import :: c_double, dln_callback
      real(c_double), intent(in) :: t, k, estimate, norm
      logical, intent(inout) :: accept
      real(c_double), intent(inout) :: next_k
      type(dln_callback), intent(inout) :: callback
    end subroutine dln_controller_procedure

    ! callback%result is ignored.
    subroutine dln_log_procedure(level, message, callback)
      import :: dln_callback
      integer, intent(in) :: level
      character(len=*), intent(in) :: message
      type(dln_callback), intent(inout) :: callback
    end subroutine dln_log_procedure
  end interface

  ! At most one procedure of the host, and its data. C's `user` pointer points to one of these.
  type :: closure
    procedure(dln_field_procedure), pointer, nopass :: field => null()
    procedure(dln_backward_euler_procedure), pointer, nopass :: solve => null()
    procedure(dln_rhs_procedure), pointer, nopass :: rhs => null()
    procedure(dln_jacobian_procedure), pointer, nopass :: jacobian => null()
    procedure(dln_norm_procedure), pointer, nopass :: norm => null()
    procedure(dln_controller_procedure), pointer, nopass :: judge => null()
    procedure(dln_log_procedure), pointer, nopass :: log => null()
    class(*), pointer :: user => null()
    type(closure), pointer :: next => null()
  end type closure

contains

  logical function same_closure(a, b)
    type(closure), intent(in) :: a, b

    same_closure = associated(a%field, b%field) .or. associated(a%solve, b%solve) .or. &
                   associated(a%rhs, b%rhs) .or. associated(a%jacobian, b%jacobian) .or. &
                   associated(a%norm, b%norm) .or. associated(a%judge, b%judge) .or. &
                   associated(a%log, b%log)
    if (.not. same_closure) return
    if (associated(a%user) .and. associated(b%user)) then
      ! An object and its first component have one address.
      same_closure = associated(a%user, b%user) .and. same_type_as(a%user, b%user)
    else
      same_closure = associated(a%user) .eqv. associated(b%user)
    end if
  end function same_closure

  ! The C function that calls the closure's procedure; null if it has none.
  type(c_funptr) function entry_point(host)
    type(closure), intent(in) :: host

    entry_point = c_null_funptr
    if (associated(host%field)) entry_point = c_funloc(dln_call_field)
    if (associated(host%solve)) entry_point = c_funloc(dln_call_solve)
    if (associated(host%rhs)) entry_point = c_funloc(dln_call_rhs)
    if (associated(host%jacobian)) entry_point = c_funloc(dln_call_jacobian)
    if (associated(host%norm)) entry_point = c_funloc(dln_call_norm)
    if (associated(host%judge)) entry_point = c_funloc(dln_call_judge)
    if (associated(host%log)) entry_point = c_funloc(dln_call_log)
  end function entry_point

  subroutine open_closure(user, host, callback)
    type(c_ptr), intent(in) :: user
    type(closure), pointer, intent(out) :: host
    type(dln_callback), intent(out) :: callback

    call c_f_pointer(user, host)
    callback%user => host%user
  end subroutine open_closure

  ! These are recursive because a callback may drive another stepper.

  recursive function dln_call_field(t, n, dimension, points, components, values, user) &
    result(outcome) bind(c)
    real(c_double), value :: t
    integer(c_int64_t), value :: n
    integer(c_int32_t), value :: dimension, components
    real(c_double), intent(in) :: points(dimension, n)
    real(c_double), intent(out) :: values(components, n)
    type(c_ptr), value :: user
    integer(c_int32_t) :: outcome
    type(closure), pointer :: host
    type(dln_callback) :: callback

    call open_closure(user, host, callback)
    call host%field(t, points, values, callback)
    outcome = callback%result
  end function dln_call_field

  recursive function dln_call_solve(t, k, n, y_old, y, user) result(outcome) bind(c)
    real(c_double), value :: t, k
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: y_old(n)
    real(c_double), intent(inout) :: y(n)
    type(c_ptr), value :: user
    integer(c_int32_t) :: outcome
    type(closure), pointer :: host
    type(dln_callback) :: callback

    call open_closure(user, host, callback)
    call host%solve(t, k, y_old, y, callback)
    outcome = callback%result
  end function dln_call_solve

  recursive function dln_call_rhs(t, n, y, f, user) result(outcome) bind(c)
    real(c_double), value :: t
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: y(n)
    real(c_double), intent(out) :: f(n)
    type(c_ptr), value :: user
    integer(c_int32_t) :: outcome
    type(closure), pointer :: host
    type(dln_callback) :: callback

    call open_closure(user, host, callback)
    call host%rhs(t, y, f, callback)
    outcome = callback%result
  end function dln_call_rhs

  recursive function dln_call_jacobian(t, n, y, jacobian, user) result(outcome) bind(c)
    real(c_double), value :: t
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: y(n)
    real(c_double), intent(inout) :: jacobian(n, n)
    type(c_ptr), value :: user
    integer(c_int32_t) :: outcome
    type(closure), pointer :: host
    type(dln_callback) :: callback

    call open_closure(user, host, callback)
    call host%jacobian(t, y, jacobian, callback)
    outcome = callback%result
  end function dln_call_jacobian

  recursive function dln_call_norm(n, y, norm, user) result(outcome) bind(c)
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: y(n)
    real(c_double), intent(out) :: norm
    type(c_ptr), value :: user
    integer(c_int32_t) :: outcome
    type(closure), pointer :: host
    type(dln_callback) :: callback

    call open_closure(user, host, callback)
    call host%norm(y, norm, callback)
    outcome = callback%result
  end function dln_call_norm

  recursive function dln_call_judge(t, k, estimate, norm, accept, next_k, user) &
    result(outcome) bind(c)
    real(c_double), value :: t, k, estimate, norm
    integer(c_int32_t), intent(inout) :: accept
    real(c_double), intent(inout) :: next_k
    type(c_ptr), value :: user
    integer(c_int32_t) :: outcome
    type(closure), pointer :: host
    type(dln_callback) :: callback
    logical :: accepted

    call open_closure(user, host, callback)
    accepted = accept /= 0
    call host%judge(t, k, estimate, norm, accepted, next_k, callback)
    accept = merge(1_c_int32_t, 0_c_int32_t, accepted)
    outcome = callback%result
  end function dln_call_judge

  recursive subroutine dln_call_log(level, chars, user) bind(c)
    integer(c_int32_t), value :: level
    character(kind=c_char), intent(in) :: chars(*)
    type(c_ptr), value :: user
    type(closure), pointer :: host
    type(dln_callback) :: callback
    character(len=:), allocatable :: message

    call open_closure(user, host, callback)
    call from_c_array(chars, message)
    call host%log(int(level), message, callback)
  end subroutine dln_call_log

end module dln_callbacks
