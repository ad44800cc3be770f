dln_add_layer(solve USES base SOURCES basis.cpp gmres.cpp hierarchy.cpp ilu.cpp linear_solver.cpp
              multigrid.cpp recycler.cpp saddle_system.cpp schur.cpp sparse_matrix.cpp
              velocity_inverse.cpp)

# Sparse rows are a few entries long, and vectorising their loops costs more than it gains.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set_source_files_properties(ilu.cpp multigrid.cpp sparse_matrix.cpp velocity_inverse.cpp
                              PROPERTIES COMPILE_OPTIONS -O2)
endif()
