! Natural convection in de Vahl Davis's cavity. libdln solves the flow and the host solves for the
! temperature. Each step is repeated from a snapshot until the two agree.
!
! The unit of velocity is that of free fall, so nu = sqrt(Pr/Ra), kappa = 1/sqrt(Pr Ra), and the
! buoyancy is T - 1/2.
program heated_cavity
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use dln
  use heat_solver, only: heat_step, nusselt_number
  implicit none
  integer, parameter :: cells = 20, n = 2*cells + 1  ! Cells and velocity nodes along a side.
  real(dp), parameter :: prandtl = 0.71_dp, k = 0.5_dp
  real(dp), parameter :: coupling_tolerance = 1e-4_dp, steady_tolerance = 1e-4_dp
  integer, parameter :: most_steps = 1000, most_passes = 30

  type(dln_context) :: context
  type(dln_mesh) :: mesh
  real(dp) :: grid(n)
  integer :: node_at(n*n)  ! The library's node at each point of the host's grid.

  call context%create()
  call make_grid()
  call make_mesh()
  call run_to_steady(rayleigh=1e4_dp)
  call run_to_steady(rayleigh=1e5_dp)
  call mesh%destroy()
  call context%destroy()

contains

  ! Finer at the walls. Every other line passes through the middles of the mesh's edges.
  subroutine make_grid()
    real(dp), parameter :: two_pi = 2*acos(-1.0_dp)
    integer :: i

    grid(1::2) = [(real(i, dp)/cells - 0.6_dp*sin(two_pi*i/cells)/two_pi, i=0, cells)]
    grid(2::2) = (grid(1:n - 2:2) + grid(3::2))/2
  end subroutine make_grid

  ! A mesh with no named boundary has no-slip walls all round.
  subroutine make_mesh()
    integer, parameter :: up = cells + 1
    real(dp), allocatable :: nodes(:, :)
    real(dp) :: vertices(2, up**2)
    integer :: triangles(3, 2, cells, cells), i, j, node

    do j = 1, cells
      do i = 1, cells
        triangles(:, 1, i, j) = i + up*(j - 1) + [0, 1, up + 1]
        triangles(:, 2, i, j) = i + up*(j - 1) + [0, up + 1, up]
      end do
    end do
    vertices = reshape([((grid(i), grid(j), i=1, n, 2), j=1, n, 2)], shape(vertices))
    call mesh%create_from_arrays(context, vertices, reshape(triangles, [3, 2*cells**2]))

    call mesh%get_nodes(nodes)
    do node = 1, size(nodes, 2)
      i = minloc(abs(grid - nodes(1, node)), dim=1)
      j = minloc(abs(grid - nodes(2, node)), dim=1)
      node_at(i + n*(j - 1)) = node
    end do
  end subroutine make_mesh

  subroutine run_to_steady(rayleigh)
    real(dp), intent(in) :: rayleigh
    type(dln_problem) :: problem
    type(dln_stepper) :: flow
    real(dp) :: old(n, n), temperature(n, n), change(n, n)
    integer :: step, passes

    call problem%create_flow(mesh, nu=sqrt(prandtl/rayleigh))
    call flow%create(problem)
    temperature = spread(1 - grid, dim=2, ncopies=n)
    change = 0
    passes = 0
    do step = 1, most_steps
      old = temperature
      temperature = old + change  ! The first guess.
      call coupled_step(problem, flow, 1/sqrt(prandtl*rayleigh), old, temperature, passes)
      change = temperature - old
      if (maxval(abs(change))/k < steady_tolerance) exit
    end do
    if (step > most_steps) error stop 'the flow did not become steady'

    print '(a, es7.1, a, f6.4, 2(a, i0))', 'rayleigh ', rayleigh, ' nusselt ', &
      nusselt_number(grid, temperature), ' steps ', step, ' passes ', passes
    call flow%destroy()
    call problem%destroy()
  end subroutine run_to_steady

  ! `temperature` is a guess on entry. A snapshot does not hold the force, so each pass sets it.
  subroutine coupled_step(problem, flow, kappa, old, temperature, passes)
    type(dln_problem), intent(in) :: problem
    type(dln_stepper), intent(in) :: flow
    real(dp), intent(in) :: kappa, old(n, n)
    real(dp), intent(inout) :: temperature(n, n)
    integer, intent(inout) :: passes
    type(dln_snapshot) :: start
    real(dp) :: buoyancy(2, n*n), velocity(2, n*n), guess(n, n)
    integer :: pass

    call start%create(flow)
    buoyancy = 0
    do pass = 1, most_passes
      guess = temperature
      buoyancy(2, node_at) = reshape(guess, [n*n]) - 0.5_dp
      call problem%set_force_array(buoyancy)  ! Its value at the end of the step.
      call flow%step_by(k)
      call flow%get_velocity(velocity)
      temperature = heat_step(grid, kappa, k, reshape(velocity(:, node_at), [2, n, n]), old)
      if (maxval(abs(temperature - guess)) < coupling_tolerance) exit
      call flow%rollback(start)
    end do
    if (pass > most_passes) error stop 'flow and heat do not agree; take a smaller step'
    passes = passes + pass
    call start%destroy()
  end subroutine coupled_step

end program heated_cavity
