# dln_stack: Kokkos, KokkosKernels and Belos, from wherever the user has them.
set(DLN_STACK "" CACHE PATH "Prefix of Trilinos; empty searches CMAKE_PREFIX_PATH")
option(DLN_STANDALONE_KOKKOS "Take Kokkos and KokkosKernels from their own packages" OFF)

if(DLN_STANDALONE_KOKKOS)
  find_package(Kokkos 4 REQUIRED)
  find_package(KokkosKernels REQUIRED)
  set(components Belos)
elseif(DLN_MPI)
  set(components Kokkos KokkosKernels Belos Tpetra Zoltan2 MueLu)
else()
  set(components Kokkos KokkosKernels Belos)
endif()

find_package(Trilinos QUIET COMPONENTS ${components} HINTS ${DLN_STACK})
if(NOT Trilinos_FOUND)
  message(FATAL_ERROR "Trilinos with ${components} was not found. Set DLN_STACK to its prefix; "
                      "on Debian, scripts/build-stack builds one and prints the prefix.")
endif()
message(STATUS "libdln uses Trilinos ${Trilinos_VERSION} from ${Trilinos_DIR}")

add_library(dln_stack INTERFACE)
if(DLN_STANDALONE_KOKKOS)
  target_link_libraries(dln_stack INTERFACE Kokkos::kokkos Kokkos::kokkoskernels)
endif()
target_include_directories(dln_stack SYSTEM INTERFACE
                           ${Trilinos_INCLUDE_DIRS} ${Trilinos_TPL_INCLUDE_DIRS})
target_link_libraries(dln_stack INTERFACE ${Trilinos_LIBRARIES} ${Trilinos_TPL_LIBRARIES})

find_package(Threads REQUIRED)
target_link_libraries(dln_stack INTERFACE Threads::Threads ${CMAKE_DL_LIBS})
if(Trilinos_CXX_COMPILER_FLAGS MATCHES "openmp")
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  target_link_libraries(dln_stack INTERFACE OpenMP::OpenMP_CXX)
endif()
