! Strings between Fortran and C.
!
! Nothing here is a function with a deferred-length result: gfortran keeps the length of such a
! result in a static variable, which two threads would share.
module dln_strings
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: to_c, boundary_to_c, from_c, from_c_array

contains

  ! Trailing blanks are dropped, as they are from the name in an OPEN statement.
  pure function to_c(text) result(chars)
    character(len=*), intent(in) :: text
    character(kind=c_char) :: chars(len_trim(text) + 1)
    chars = transfer(text(:len_trim(text))//c_null_char, chars)
  end function to_c

  ! A boundary is a name or a number.
  function boundary_to_c(boundary) result(chars)
    class(*), intent(in) :: boundary
    character(kind=c_char), allocatable :: chars(:)
    character(len=32) :: number

    select type (boundary)
    type is (character(len=*))
      chars = to_c(boundary)
      return
    type is (integer(c_int32_t))
      write (number, '(i0)') boundary
    type is (integer(c_int64_t))
      write (number, '(i0)') boundary
    class default
      number = 'neither a string nor an integer'  ! The library refuses it, and lists the names.
    end select
    chars = to_c(number)
  end function boundary_to_c

  subroutine from_c_array(chars, text)
    character(kind=c_char), intent(in) :: chars(*)
    character(len=:), allocatable, intent(out) :: text
    integer :: length

    length = 0
    do while (chars(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(len=length) :: text)
    if (length > 0) text = transfer(chars(:length), text)
  end subroutine from_c_array

  ! A null pointer gives an empty string.
  subroutine from_c(address, text)
    type(c_ptr), intent(in) :: address
    character(len=:), allocatable, intent(out) :: text
    character(kind=c_char), pointer, contiguous :: chars(:)

    text = ''
    if (.not. c_associated(address)) return
    call c_f_pointer(address, chars, [huge(0_c_int32_t)])
    call from_c_array(chars, text)
  end subroutine from_c

end module dln_strings
