# Configures and builds the CMake presets. Source it after common.sh.

# Prints the prefix of the Trilinos that a preset builds against.
stack_for() {
  if [ "$1" = mpi ]; then
    # Trilinos' CMake files name Scotch's libraries, but its packages do not depend on them.
    need_packages libopenmpi-dev openmpi-bin trilinos-all-dev libptscotch-dev
    echo /usr
  else
    "$DLN_ROOT/scripts/build-stack"
  fi
}

folder_of() {
  [ "$1" = default ] && echo "$DLN_ROOT/build" || echo "$DLN_ROOT/build-$1"
}

# configure PRESET [CMAKE_ARGS...]
configure() {
  local preset=$1 stack
  shift
  need_packages g++ cmake ninja-build libblas-dev liblapack-dev \
    libcli11-dev libmuparser-dev nlohmann-json3-dev
  stack=${DLN_STACK:-$(stack_for "$preset")}
  logged "$(folder_of "$preset")/configure.log" \
    cmake -S "$DLN_ROOT" --preset "$preset" -DDLN_STACK="$stack" "$@"
}

# build PRESET [TARGETS...]: quiet unless there is something to compile.
build() {
  local folder
  folder=$(folder_of "$1")
  shift
  ninja -C "$folder" -n "$@" | grep -q 'no work to do' || say "building in $folder"
  logged "$folder/build.log" ninja -C "$folder" -j "$DLN_JOBS" "$@"
}

# Open MPI's defaults refuse root, as in a container, and more ranks than cores.
allow_any_mpi_run() {
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
}
