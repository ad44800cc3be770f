! Without a status argument, a failure prints the message and stops, even inside a PRINT.
program unchecked
  use checks
  implicit none
  type(dln_context), save :: context
  type(dln_mesh), save :: mesh

  call context%create()
  call mesh%create_rectangle(context, 0.0_dp, 1.0_dp, 0.0_dp, 1.0_dp, 1, 1)
  print *, mesh%count_boundary_nodes('inlet')
  print *, 'went on'
end program unchecked
