# Shared by every script: paths, messages, and Debian packages. Source it; do not run it.
set -euo pipefail

DLN_ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
DLN_CACHE=${DLN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/libdln}
DLN_JOBS=${DLN_JOBS:-$(nproc)}

# Messages go to standard error, because `scripts/run --json` owns standard output.
say() { printf 'libdln: %s\n' "$*" >&2; }

fail() {
  say "$*"
  exit 1
}

# logged LOG COMMAND...: runs a noisy command, and shows its output only if it fails.
logged() {
  local log=$1
  shift
  mkdir -p "$(dirname "$log")"
  "$@" >"$log" 2>&1 || {
    tail -n 60 "$log" >&2
    fail "'$*' failed; the whole log is $log"
  }
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    fail "'$*' needs root, and sudo is not installed"
  fi
}

# need_packages NAME...: installs those Debian packages that are missing.
need_packages() {
  command -v dpkg-query >/dev/null ||
    fail "these scripts need Debian; docs/building.md shows plain CMake for other systems"
  local name missing=()
  for name in "$@"; do
    [ "$(dpkg-query -W -f='${db:Status-Status}' "$name" 2>/dev/null)" = installed ] ||
      missing+=("$name")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "installing Debian packages: ${missing[*]}"
  logged "$DLN_CACHE/logs/apt-update.log" as_root apt-get update
  logged "$DLN_CACHE/logs/apt-install.log" as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends "${missing[@]}"
}

# Prints "URI SUITE" for the machine's own Debian archive, so that no mirror is written here.
debian_archive() {
  local query=(apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)'
    'Identifier: Packages' 'Component: main')
  local codename
  codename=$(. /etc/os-release && echo "$VERSION_CODENAME")
  "${query[@]}" | awk -v codename="$codename" \
    '!found && ($2 == codename || $2 == "stable") { print; found = 1 } END { exit !found }' ||
    fail "apt lists no Debian archive for $codename"
}

# private_apt FOLDER ARGS...: apt-get on FOLDER/sources.list, leaving the system's lists alone.
private_apt() {
  local folder=$1
  shift
  mkdir -p "$folder/lists/partial" "$folder/cache/archives/partial"
  apt-get -o Dir::Etc::sourcelist="$folder/sources.list" -o Dir::Etc::sourceparts=- \
    -o Dir::State::lists="$folder/lists" -o Dir::Cache="$folder/cache" \
    -o APT::Sandbox::User="$(id -un)" "$@"
}
