! A Fortran host's communicator: a lid-driven cavity on all ranks, and on each alone.
program fortran_host
  use, intrinsic :: iso_c_binding, only: c_double
  use mpi_f08
  use dln
  implicit none
  real(c_double) :: together, alone

  call MPI_Init()
  together = energy_on(MPI_COMM_WORLD)
  alone = energy_on(MPI_COMM_SELF)
  if (.not. abs(together - alone) < 1e-7_c_double*alone) error stop 'the energies differ'
  call MPI_Finalize()

contains

  real(c_double) function energy_on(communicator) result(energy)
    type(MPI_Comm), intent(in) :: communicator
    real(c_double), parameter :: zero = 0, one = 1
    type(dln_context) :: context
    type(dln_mesh) :: mesh
    type(dln_problem) :: problem
    type(dln_stepper) :: stepper
    integer :: rank, ranks, hosts_rank, hosts_ranks

    call context%create()
    call context%set_communicator(communicator%MPI_VAL)
    call context%get_rank(rank, ranks)
    call MPI_Comm_rank(communicator, hosts_rank)
    call MPI_Comm_size(communicator, hosts_ranks)
    if (rank /= hosts_rank .or. ranks /= hosts_ranks) error stop 'the ranks differ'

    call mesh%create_rectangle(context, zero, one, zero, one, 8, 8)
    call problem%create_flow(mesh, one/100)
    call problem%set_velocity_array('top', [one, zero])
    call stepper%create(problem)
    call stepper%set_scheme(DLN_SCHEME_SEMI)
    call stepper%set_linear_tolerance(1e-10_c_double)
    call stepper%step_by(one/10)
    energy = stepper%get_value(DLN_VALUE_ENERGY)

    call stepper%destroy()
    call problem%destroy()
    call mesh%destroy()
    call context%destroy()
  end function energy_on

end program fortran_host
