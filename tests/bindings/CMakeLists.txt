# Python and Julia cannot load a library that has sanitizers, and do not start MPI.
if(DLN_SANITIZE OR DLN_MPI)
  return()
endif()

set(prefix ${CMAKE_CURRENT_BINARY_DIR}/prefix)
add_test(NAME bindings.install
         COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${prefix})
add_test(NAME bindings COMMAND ${PROJECT_SOURCE_DIR}/scripts/test-bindings ${prefix})
set_tests_properties(bindings.install PROPERTIES FIXTURES_SETUP bindings LABELS bindings)
set_tests_properties(bindings PROPERTIES FIXTURES_REQUIRED bindings LABELS bindings)
