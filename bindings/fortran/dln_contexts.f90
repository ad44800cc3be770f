! dln/context.h: where work runs and where messages go.
module dln_contexts
  use, intrinsic :: iso_c_binding
  use dln_c
  use dln_callbacks
  use dln_errors
  use dln_handles
  use dln_strings
  implicit none
  private
  public :: dln_context

  type, extends(dln_handle) :: dln_context
  contains
    procedure :: create
    procedure :: destroy
    procedure :: set_threads
    procedure :: set_device
    procedure :: set_log
    procedure :: set_communicator
    procedure :: get_threads
    procedure :: get_rank
    procedure :: get_backend
    procedure :: get_error
  end type dln_context

contains

  subroutine create(self, status)
    class(dln_context), intent(out) :: self
    integer, intent(out), optional :: status
    type(c_ptr) :: address

    address = c_null_ptr
    call check(dln_context_create(address), status)
    call adopt(self, address)
  end subroutine create

  subroutine destroy(self)
    class(dln_context), intent(inout) :: self

    call dln_context_destroy(self%c_handle())
    call release(self)
  end subroutine destroy

  subroutine set_threads(self, threads, status)
    class(dln_context), intent(in) :: self
    integer, intent(in) :: threads
    integer, intent(out), optional :: status
    call check(dln_context_set_threads(self%c_handle(), int(threads, c_int32_t)), status)
  end subroutine set_threads

  ! Devices keep the numbers that their driver gives them, from 0.
  subroutine set_device(self, device, status)
    class(dln_context), intent(in) :: self
    integer, intent(in) :: device
    integer, intent(out), optional :: status
    call check(dln_context_set_device(self%c_handle(), int(device, c_int32_t)), status)
  end subroutine set_device

  subroutine set_log(self, level, log, user, status)
    class(dln_context), intent(in) :: self
    integer(c_int32_t), intent(in) :: level
    procedure(dln_log_procedure), optional :: log
    class(*), target, optional :: user
    integer, intent(out), optional :: status
    type(closure) :: host
    type(c_callback) :: callback

    if (present(log)) host%log => log
    callback = keep(self, host, user)
    call check(dln_context_set_log(self%c_handle(), level, callback%entry, callback%user), status)
  end subroutine set_log

  ! With the module mpi_f08, pass comm%MPI_VAL.
  subroutine set_communicator(self, communicator, status)
    class(dln_context), intent(in) :: self
    integer, intent(in) :: communicator
    integer, intent(out), optional :: status
    call check(dln_context_set_communicator(self%c_handle(), int(communicator, c_int64_t)), status)
  end subroutine set_communicator

  function get_threads(self, status) result(threads)
    class(dln_context), intent(in) :: self
    integer, intent(out), optional :: status
    integer :: threads
    integer(c_int32_t) :: c_threads

    c_threads = 0
    call check(dln_context_get_threads(self%c_handle(), c_threads), status)
    threads = c_threads
  end function get_threads

  ! Ranks keep MPI's numbers, from 0.
  subroutine get_rank(self, rank, ranks, status)
    class(dln_context), intent(in) :: self
    integer, intent(out) :: rank, ranks
    integer, intent(out), optional :: status
    integer(c_int32_t) :: c_rank, c_ranks

    c_rank = 0
    c_ranks = 0
    call check(dln_context_get_rank(self%c_handle(), c_rank, c_ranks), status)
    rank = c_rank
    ranks = c_ranks
  end subroutine get_rank

  subroutine get_backend(self, backend, status)
    class(dln_context), intent(in) :: self
    character(len=:), allocatable, intent(out) :: backend
    integer, intent(out), optional :: status
    type(c_ptr) :: address

    address = c_null_ptr
    call check(dln_context_get_backend(self%c_handle(), address), status)
    call from_c(address, backend)
  end subroutine get_backend

  subroutine get_error(self, message, status)
    class(dln_context), intent(in) :: self
    character(len=:), allocatable, intent(out) :: message
    integer, intent(out), optional :: status
    type(c_ptr) :: address

    address = c_null_ptr
    call check(dln_context_get_error(self%c_handle(), address), status)
    call read_message(address, message)
  end subroutine get_error

end module dln_contexts
