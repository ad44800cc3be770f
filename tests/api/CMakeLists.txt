find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(python ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/bindings
           ${Python3_EXECUTABLE} -B)

file(GLOB inputs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/dln/*.h
     ${PROJECT_SOURCE_DIR}/bindings/generate/*.py)
add_custom_command(OUTPUT cases.c DEPENDS write_cases.py ${inputs}
                   COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/write_cases.py
                           ${PROJECT_SOURCE_DIR}/include/dln cases.c)

add_executable(test_misuse misuse.c fixture.c cases.c)
target_include_directories(test_misuse PRIVATE .)
target_link_libraries(test_misuse PRIVATE dln::dln dln_flags)
target_compile_options(test_misuse PRIVATE -O0)
add_test(NAME misuse COMMAND test_misuse)

add_test(NAME generator COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/test_generator.py)
