! The version, statuses, messages, and the checks of array shapes that C cannot make.
module dln_errors
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use dln_c, only: DLN_OK, dln_get_last_error, dln_get_status_name, dln_get_version
  use dln_strings, only: from_c
  implicit none
  private
  public :: dln_version, dln_status_name, dln_last_error
  public :: check, read_message, length_of, common_length, wrong_shape

  ! Passed as the length of a misshapen array. The library then refuses the call and records the
  ! failure like any other, so this module needs no state of its own.
  integer(c_int64_t), parameter :: wrong_shape = -987654321
  character(len=*), parameter :: wrong_shape_in_message = '-987654321'

  interface length_of
    module procedure length_of_list, length_of_columns
  end interface length_of

contains

  function dln_version() result(version)
    character(len=:), allocatable :: version
    call from_c(dln_get_version(), version)
  end function dln_version

  function dln_status_name(status) result(name)
    integer, intent(in) :: status
    character(len=:), allocatable :: name
    call from_c(dln_get_status_name(int(status, c_int32_t)), name)
  end function dln_status_name

  ! The message of the calling thread's latest failure.
  function dln_last_error() result(message)
    character(len=:), allocatable :: message
    call read_message(dln_get_last_error(), message)
  end function dln_last_error

  ! Hands a C status to the caller, or stops if the caller did not ask for it.
  subroutine check(code, status)
    integer(c_int32_t), intent(in) :: code
    integer, intent(out), optional :: status
    character(len=:), allocatable :: message

    if (present(status)) then
      status = code
    else if (code /= DLN_OK) then
      call read_message(dln_get_last_error(), message)
      write (error_unit, '(a)') message
      flush (error_unit)
      error stop 1
    end if
  end subroutine check

  subroutine read_message(address, message)
    type(c_ptr), intent(in) :: address
    character(len=:), allocatable, intent(out) :: message

    call from_c(address, message)
    if (index(message, wrong_shape_in_message) == 0) return
    message = message(:index(message, ':'))//' an array has the wrong shape; give each point or &
              &cell a column, as in velocity(dimension, nodes), and paired arrays one size'
  end subroutine read_message

  pure integer(c_int64_t) function length_of_list(values) result(length)
    real(c_double), intent(in) :: values(:)
    length = size(values, kind=c_int64_t)
  end function length_of_list

  ! A transposed array has the right size, so the rows are checked too; 0 permits any number.
  pure integer(c_int64_t) function length_of_columns(values, rows) result(length)
    real(c_double), intent(in) :: values(:, :)
    integer, intent(in) :: rows
    length = merge(size(values, kind=c_int64_t), wrong_shape, any(rows == [0, size(values, 1)]))
  end function length_of_columns

  ! For two arrays that share one length in C.
  pure integer(c_int64_t) function common_length(first, second)
    integer(c_int64_t), intent(in) :: first, second
    common_length = merge(first, wrong_shape, first == second)
  end function common_length

end module dln_errors
