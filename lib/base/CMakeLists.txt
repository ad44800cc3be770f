dln_add_layer(base SOURCES array.cpp communicator.cpp error.cpp runtime.cpp vector_ops.cpp)
