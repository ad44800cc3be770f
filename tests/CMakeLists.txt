find_package(GTest REQUIRED)

# dln_add_test(NAME SOURCES ... LINKS ... [LABELS ...]) makes one GoogleTest program.
function(dln_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LINKS;LABELS")
  add_executable(test_${name} ${test_SOURCES})
  target_link_libraries(test_${name} PRIVATE ${test_LINKS} dln_flags GTest::gtest_main)
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(test_${name} PRIVATE DLN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # The tests' own code is not worth optimising, and compiles three times as fast without.
  target_compile_options(test_${name} PRIVATE -O0)
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES LABELS "${test_LABELS}")
endfunction()

add_subdirectory(fem)
add_subdirectory(flow)
add_subdirectory(solve)
add_subdirectory(fuzz)
add_subdirectory(io)
add_subdirectory(mesh)
add_subdirectory(time)
add_subdirectory(api)
add_subdirectory(embedding)
