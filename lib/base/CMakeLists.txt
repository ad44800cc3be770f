dln_add_layer(base SOURCES array.cpp communicator.cpp error.cpp graph.cpp runtime.cpp
              schedule.cpp sparse_ops.cpp vector_ops.cpp)
if(DLN_MPI)
  target_sources(dln_base PRIVATE mpi_communicator.cpp tpetra_halo.cpp)
  set_source_files_properties(tpetra_halo.cpp PROPERTIES COMPILE_OPTIONS -O2)
endif()
