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

if(EXISTS /etc/debian_version AND NOT CMAKE_CROSSCOMPILING)
  set(on_debian ON)
else()
  set(on_debian OFF)
endif()
option(DLN_BUILD_STACK "Run scripts/build-stack if no Trilinos is given" ${on_debian})

set(stack_prefix ${DLN_STACK})
if(NOT stack_prefix AND DLN_BUILD_STACK AND NOT DLN_MPI AND NOT DLN_STANDALONE_KOKKOS)
  # Debian's binary Trilinos has no threads and needs MPI, so only the user's own paths count.
  find_package(Trilinos QUIET COMPONENTS ${components}
               NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH)
  if(NOT Trilinos_FOUND)
    message(STATUS "No Trilinos was given, so libdln runs scripts/build-stack. The first time, it "
                   "installs missing Debian packages and compiles for a few minutes. "
                   "DLN_STACK=<prefix> or DLN_BUILD_STACK=OFF prevents this.")
    execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/build-stack
                    OUTPUT_VARIABLE stack_prefix OUTPUT_STRIP_TRAILING_WHITESPACE
                    COMMAND_ERROR_IS_FATAL ANY)
  endif()
endif()
if(stack_prefix)
  find_package(Trilinos QUIET COMPONENTS ${components} PATHS ${stack_prefix} NO_DEFAULT_PATH)
elseif(NOT Trilinos_FOUND)
  find_package(Trilinos QUIET COMPONENTS ${components})
endif()
if(NOT Trilinos_FOUND)
  list(JOIN components ", " wanted)
  message(FATAL_ERROR "Trilinos with ${wanted} was not found. Set DLN_STACK to its prefix; "
                      "on Debian, scripts/build-stack builds one and prints the prefix.")
endif()
message(STATUS "libdln uses Trilinos ${Trilinos_VERSION} from ${Trilinos_DIR}")

if(TARGET teuchosnumerics)
  get_target_property(teuchos_type teuchosnumerics TYPE)
  string(COMPARE EQUAL ${teuchos_type} STATIC_LIBRARY dln_stack_is_static)
endif()

add_library(dln_stack INTERFACE)
include(${CMAKE_CURRENT_LIST_DIR}/StaticBlas.cmake)
set(stack_headers ${Trilinos_INCLUDE_DIRS} ${Trilinos_TPL_INCLUDE_DIRS})
if(DLN_STANDALONE_KOKKOS)
  # This Trilinos may bring a Kokkos of its own, whose headers and libraries must lose.
  target_link_libraries(dln_stack INTERFACE Kokkos::kokkos Kokkos::kokkoskernels)
  get_target_property(kokkos_headers Kokkos::kokkoscore INTERFACE_INCLUDE_DIRECTORIES)
  get_target_property(kernels_headers Kokkos::kokkoskernels INTERFACE_INCLUDE_DIRECTORIES)
  list(PREPEND stack_headers ${kokkos_headers} ${kernels_headers})
  list(FILTER Trilinos_LIBRARIES EXCLUDE REGEX "^kokkos")
  foreach(library IN LISTS Trilinos_LIBRARIES)
    get_target_property(needs ${library} INTERFACE_LINK_LIBRARIES)
    if(needs)
      list(FILTER needs EXCLUDE REGEX "^kokkos")
      set_target_properties(${library} PROPERTIES INTERFACE_LINK_LIBRARIES "${needs}")
    endif()
  endforeach()
endif()
target_include_directories(dln_stack SYSTEM INTERFACE ${stack_headers})
target_link_libraries(dln_stack INTERFACE ${Trilinos_LIBRARIES} ${Trilinos_TPL_LIBRARIES})

find_package(Threads REQUIRED)
target_link_libraries(dln_stack INTERFACE Threads::Threads ${CMAKE_DL_LIBS})
if(Trilinos_CXX_COMPILER_FLAGS MATCHES "openmp")
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  target_link_libraries(dln_stack INTERFACE OpenMP::OpenMP_CXX)
endif()
