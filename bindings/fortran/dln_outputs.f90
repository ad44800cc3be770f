! dln/output.h: a time series for ParaView.
module dln_outputs
  use, intrinsic :: iso_c_binding
  use dln_c
  use dln_errors
  use dln_handles
  use dln_steppers
  use dln_strings
  implicit none
  private
  public :: dln_output

  type, extends(dln_handle) :: dln_output
  contains
    procedure :: create
    procedure :: destroy
    procedure :: write
  end type dln_output

contains

  subroutine create(self, stepper, folder, name, mode, status)
    class(dln_output), intent(out) :: self
    type(dln_stepper), intent(in) :: stepper
    character(len=*), intent(in) :: folder, name
    integer(c_int32_t), intent(in) :: mode
    integer, intent(out), optional :: status
    type(c_ptr) :: address

    address = c_null_ptr
    call check(dln_output_create(stepper%c_handle(), to_c(folder), to_c(name), mode, address), &
               status)
    call adopt(self, address, stepper)
  end subroutine create

  subroutine destroy(self)
    class(dln_output), intent(inout) :: self

    call dln_output_destroy(self%c_handle())
    call release(self)
  end subroutine destroy

  subroutine write(self, status)
    class(dln_output), intent(in) :: self
    integer, intent(out), optional :: status
    call check(dln_output_write(self%c_handle()), status)
  end subroutine write

end module dln_outputs
