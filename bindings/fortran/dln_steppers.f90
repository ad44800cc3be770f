! The type dln_stepper, completed by dln/snapshot.h.
module dln_steppers
  use, intrinsic :: iso_c_binding
  use dln_c
  use dln_errors
  use dln_flows
  use dln_handles
  use dln_strings
  implicit none
  private
  public :: dln_stepper, dln_snapshot

  type, extends(dln_stepper_flow) :: dln_stepper
  contains
    procedure :: rollback
    procedure :: save_checkpoint
    procedure :: load_checkpoint
    procedure :: get_checkpoint_size
    procedure :: pack_checkpoint
    procedure :: unpack_checkpoint
    procedure :: set_attachment
    procedure :: get_attachment_size
    procedure :: get_attachment
  end type dln_stepper

  type, extends(dln_handle) :: dln_snapshot
  contains
    procedure :: create => create_snapshot
    procedure :: destroy => destroy_snapshot
  end type dln_snapshot

contains

  subroutine create_snapshot(self, stepper, status)
    class(dln_snapshot), intent(out) :: self
    type(dln_stepper), intent(in) :: stepper
    integer, intent(out), optional :: status
    type(c_ptr) :: address

    address = c_null_ptr
    call check(dln_snapshot_create(stepper%c_handle(), address), status)
    call adopt(self, address, stepper)
  end subroutine create_snapshot

  subroutine destroy_snapshot(self)
    class(dln_snapshot), intent(inout) :: self

    call dln_snapshot_destroy(self%c_handle())
    call release(self)
  end subroutine destroy_snapshot

  subroutine rollback(self, snapshot, status)
    class(dln_stepper), intent(in) :: self
    type(dln_snapshot), intent(in) :: snapshot
    integer, intent(out), optional :: status
    call check(dln_stepper_rollback(self%c_handle(), snapshot%c_handle()), status)
  end subroutine rollback

  subroutine save_checkpoint(self, path, status)
    class(dln_stepper), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    call check(dln_stepper_save_checkpoint(self%c_handle(), to_c(path)), status)
  end subroutine save_checkpoint

  subroutine load_checkpoint(self, path, status)
    class(dln_stepper), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    call check(dln_stepper_load_checkpoint(self%c_handle(), to_c(path)), status)
  end subroutine load_checkpoint

  function get_checkpoint_size(self, status) result(bytes)
    class(dln_stepper), intent(in) :: self
    integer, intent(out), optional :: status
    integer(c_int64_t) :: bytes

    bytes = 0
    call check(dln_stepper_get_checkpoint_size(self%c_handle(), bytes), status)
  end function get_checkpoint_size

  subroutine pack_checkpoint(self, bytes, status)
    class(dln_stepper), intent(in) :: self
    integer(c_int8_t), allocatable, intent(out) :: bytes(:)
    integer, intent(out), optional :: status
    integer :: reported_below

    allocate (bytes(self%get_checkpoint_size(reported_below)))
    call check(dln_stepper_pack_checkpoint(self%c_handle(), size(bytes, kind=c_int64_t), bytes), &
               status)
  end subroutine pack_checkpoint

  subroutine unpack_checkpoint(self, bytes, status)
    class(dln_stepper), intent(in) :: self
    integer(c_int8_t), intent(in) :: bytes(:)
    integer, intent(out), optional :: status
    call check(dln_stepper_unpack_checkpoint(self%c_handle(), size(bytes, kind=c_int64_t), &
                                             bytes), status)
  end subroutine unpack_checkpoint

  subroutine set_attachment(self, bytes, status)
    class(dln_stepper), intent(in) :: self
    integer(c_int8_t), intent(in) :: bytes(:)
    integer, intent(out), optional :: status
    call check(dln_stepper_set_attachment(self%c_handle(), size(bytes, kind=c_int64_t), bytes), &
               status)
  end subroutine set_attachment

  function get_attachment_size(self, status) result(bytes)
    class(dln_stepper), intent(in) :: self
    integer, intent(out), optional :: status
    integer(c_int64_t) :: bytes

    bytes = 0
    call check(dln_stepper_get_attachment_size(self%c_handle(), bytes), status)
  end function get_attachment_size

  subroutine get_attachment(self, bytes, status)
    class(dln_stepper), intent(in) :: self
    integer(c_int8_t), allocatable, intent(out) :: bytes(:)
    integer, intent(out), optional :: status
    integer :: reported_below

    allocate (bytes(self%get_attachment_size(reported_below)))
    call check(dln_stepper_get_attachment(self%c_handle(), size(bytes, kind=c_int64_t), bytes), &
               status)
  end subroutine get_attachment

end module dln_steppers
