# Read by cpack before it packs anything.
if(NOT CPACK_DLN_PORTABLE)
  message(FATAL_ERROR "This build is tuned for one CPU or has sanitizers, so it may not run "
                      "elsewhere. Use scripts/package, or the preset `release`.")
endif()
