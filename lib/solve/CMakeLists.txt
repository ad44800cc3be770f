dln_add_layer(solve USES base SOURCES basis.cpp gmres.cpp hierarchy.cpp ilu.cpp linear_solver.cpp
              multigrid.cpp recycler.cpp saddle_system.cpp schur.cpp sparse_matrix.cpp
              velocity_inverse.cpp)
