dln_add_test(fem LINKS dln_fem SOURCES element_test.cpp)
