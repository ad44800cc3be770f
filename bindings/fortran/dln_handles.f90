! What all handles share: the C pointer, and the closures that the library may still call.
module dln_handles
  use, intrinsic :: iso_c_binding
  use dln_callbacks, only: closure, dln_field_procedure, entry_point, same_closure
  implicit none
  private
  public :: dln_handle, adopt, release, dimension_of, c_callback, keep, keep_field

  ! A stepper goes on calling a problem's procedures after the problem's handle is destroyed, so
  ! closures live until the last handle of their context goes. Those handles belong to one thread
  ! at a time, so this needs no lock.
  type :: closure_list
    integer :: handles = 0
    type(closure), pointer :: first => null()
  end type closure_list

  type, abstract :: dln_handle
    private
    type(c_ptr) :: address = c_null_ptr
    type(closure_list), pointer :: closures => null()
    integer :: dimension = 0  ! Of the mesh behind the handle; 0 if there is none.
  contains
    procedure, non_overridable :: c_handle
    procedure, non_overridable :: exists
  end type dln_handle

  ! The two arguments by which C takes a callback.
  type :: c_callback
    type(c_funptr) :: entry = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
  end type c_callback

contains

  ! The pointer that the C API takes, for hosts of mixed languages.
  pure type(c_ptr) function c_handle(self)
    class(dln_handle), intent(in) :: self
    c_handle = self%address
  end function c_handle

  ! True from a successful create until destroy.
  pure logical function exists(self)
    class(dln_handle), intent(in) :: self
    exists = c_associated(self%address)
  end function exists

  pure integer function dimension_of(self)
    class(dln_handle), intent(in) :: self
    dimension_of = self%dimension
  end function dimension_of

  ! Takes over the result of a C create function, which is null after a failure.
  subroutine adopt(self, address, parent, dimension)
    class(dln_handle), intent(inout) :: self
    type(c_ptr), intent(in) :: address
    class(dln_handle), intent(in), optional :: parent
    integer, intent(in), optional :: dimension

    if (.not. c_associated(address)) return
    self%address = address
    if (present(parent)) then
      self%closures => parent%closures
      self%dimension = parent%dimension
    else
      allocate (self%closures)
    end if
    if (present(dimension)) self%dimension = dimension
    self%closures%handles = self%closures%handles + 1
  end subroutine adopt

  ! Follows a C destroy function.
  subroutine release(self)
    class(dln_handle), intent(inout) :: self
    type(closure), pointer :: dying

    if (.not. self%exists()) return
    self%closures%handles = self%closures%handles - 1
    if (self%closures%handles == 0) then
      do while (associated(self%closures%first))
        dying => self%closures%first
        self%closures%first => dying%next
        deallocate (dying)
      end do
      deallocate (self%closures)
    end if
    self%address = c_null_ptr
    self%closures => null()
    self%dimension = 0
  end subroutine release

  ! Stores a closure unless it is there already, so that setting it at every step costs no memory.
  type(c_callback) function keep(self, host, user) result(callback)
    class(dln_handle), intent(in) :: self
    type(closure), intent(inout) :: host
    class(*), target, optional :: user
    type(closure_list), pointer :: closures
    type(closure), pointer :: kept

    callback = c_callback(entry_point(host), c_null_ptr)
    if (.not. (self%exists() .and. c_associated(callback%entry))) return
    if (present(user)) host%user => user

    closures => self%closures
    kept => closures%first
    do while (associated(kept))
      if (same_closure(kept, host)) exit
      kept => kept%next
    end do
    if (.not. associated(kept)) then
      allocate (kept, source=host)
      kept%next => closures%first
      closures%first => kept
    end if
    callback%user = c_loc(kept)
  end function keep

  type(c_callback) function keep_field(self, field, user)
    class(dln_handle), intent(in) :: self
    procedure(dln_field_procedure), optional :: field
    class(*), target, optional :: user
    type(closure) :: host

    if (present(field)) host%field => field
    keep_field = keep(self, host, user)
  end function keep_field

end module dln_handles
