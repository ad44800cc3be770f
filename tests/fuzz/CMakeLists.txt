# Every fuzz_NAME.cpp becomes a test that replays seeds/NAME. scripts/fuzz runs it under libFuzzer.
add_library(fuzz_replay OBJECT replay.cpp)
target_link_libraries(fuzz_replay PRIVATE dln_flags)
target_compile_options(fuzz_replay PRIVATE -O0)

file(GLOB targets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} fuzz_*.cpp)
foreach(source IN LISTS targets)
  string(REGEX REPLACE "^fuzz_(.*)\\.cpp$" "\\1" name ${source})
  add_executable(replay_${name} ${source})
  target_link_libraries(replay_${name} PRIVATE fuzz_replay dln_io dln_time dln_flags)
  target_include_directories(replay_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_options(replay_${name} PRIVATE -O0)
  add_test(NAME fuzz_${name} COMMAND replay_${name} ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name})
endforeach()
