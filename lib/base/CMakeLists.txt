dln_add_layer(base SOURCES array.cpp communicator.cpp error.cpp graph.cpp runtime.cpp
              schedule.cpp sparse_ops.cpp vector_ops.cpp)
