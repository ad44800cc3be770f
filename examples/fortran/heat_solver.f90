! The host's own code, which knows nothing of libdln: T_t + u.grad T = kappa lap T on a square, by
! finite volumes about the points (grid(i), grid(j)) and backward Euler. T is 1 on the left wall
! and 0 on the right; the other walls are insulated.
module heat_solver
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  private
  public :: heat_step, nusselt_number

contains

  ! The temperature a time k after `old`, in the velocity u(2, i, j).
  function heat_step(grid, kappa, k, u, old) result(new)
    real(dp), intent(in) :: grid(:), kappa, k, u(:, :, :), old(:, :)
    real(dp), allocatable :: new(:, :), band(:, :), right_side(:)
    real(dp) :: width(size(grid))
    integer :: n, i, j, row

    n = size(grid)
    width = volume_widths(grid)
    allocate (band(-n:n, n*n), right_side(n*n), source=0.0_dp)
    do j = 1, n
      do i = 1, n
        row = i + n*(j - 1)
        if (i == 1 .or. i == n) then
          band(0, row) = 1
          right_side(row) = merge(1, 0, i == 1)
          cycle
        end if
        band(0, row) = width(i)*width(j)/k
        right_side(row) = band(0, row)*old(i, j)
        call add_face(i - 1, j, axis=1)
        call add_face(i + 1, j, axis=1)
        if (j > 1) call add_face(i, j - 1, axis=2)
        if (j < n) call add_face(i, j + 1, axis=2)
      end do
    end do
    call solve_banded(n, band, right_side)
    new = reshape(right_side, [n, n])

  contains

    ! Diffusion and central advection through the face between the points (i, j) and (p, q).
    subroutine add_face(p, q, axis)
      integer, intent(in) :: p, q, axis
      real(dp) :: distance, outflow, weight

      distance = grid(p) - grid(i) + grid(q) - grid(j)
      outflow = sign(0.5_dp, distance)*(u(axis, i, j) + u(axis, p, q))
      weight = width(merge(j, i, axis == 1))*(kappa/abs(distance) - outflow/2)
      band(0, row) = band(0, row) + weight
      band(p - i + n*(q - j), row) = -weight
    end subroutine add_face

  end function heat_step

  ! The mean heat flux through the hot wall, over that of conduction alone.
  pure real(dp) function nusselt_number(grid, temperature)
    real(dp), intent(in) :: grid(:), temperature(:, :)
    nusselt_number = sum(volume_widths(grid)*(temperature(1, :) - temperature(2, :))) &
                     /(grid(2) - grid(1))
  end function nusselt_number

  pure function volume_widths(grid) result(width)
    real(dp), intent(in) :: grid(:)
    real(dp) :: width(size(grid))
    width = (eoshift(grid, 1, grid(size(grid))) - eoshift(grid, -1, grid(1)))/2
  end function volume_widths

  ! Gaussian elimination, where band(d, row) is the entry in column row + d. x holds the right side.
  pure subroutine solve_banded(width, band, x)
    integer, intent(in) :: width
    real(dp), intent(inout) :: band(-width:, :), x(:)
    real(dp) :: factor
    integer :: row, d, reach

    do row = 1, size(x)
      do d = 1, min(width, size(x) - row)
        factor = band(-d, row + d)/band(0, row)
        band(1 - d:width - d, row + d) = band(1 - d:width - d, row + d) - factor*band(1:, row)
        x(row + d) = x(row + d) - factor*x(row)
      end do
    end do
    do row = size(x), 1, -1
      reach = min(width, size(x) - row)
      x(row) = (x(row) - dot_product(band(1:reach, row), x(row + 1:row + reach)))/band(0, row)
    end do
  end subroutine solve_banded

end module heat_solver
