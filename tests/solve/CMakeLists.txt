dln_add_test(solve LINKS dln_solve SOURCES kernels_test.cpp)
