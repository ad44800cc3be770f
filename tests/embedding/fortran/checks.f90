! Assertions for the Fortran tests. The first failure ends the program.
module checks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use dln
  implicit none

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what

    if (holds) return
    print '(4a)', 'expected: ', what, '; last error: ', dln_last_error()
    error stop 1
  end subroutine expect

  subroutine expect_near(found, expected, tolerance, what)
    real(dp), intent(in) :: found(:), expected(:), tolerance
    character(len=*), intent(in) :: what

    call expect(size(found) == size(expected), what)
    if (all(abs(found - expected) <= tolerance)) return
    print *, 'largest difference', maxval(abs(found - expected)), 'first', found(1), expected(1)
    call expect(.false., what)
  end subroutine expect_near

  subroutine expect_failure(status, expected, words)
    integer, intent(in) :: status, expected
    character(len=*), intent(in) :: words

    call expect(status == expected, dln_status_name(expected)//', not '//dln_status_name(status))
    call expect(index(dln_last_error(), words) > 0, 'a message with "'//words//'"')
  end subroutine expect_failure

end module checks
