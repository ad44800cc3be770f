# The project's environment of Python tools. Source it after common.sh.

# tool_venv [NAME REQUIREMENTS]: makes an environment in the cache if need be; prints its folder.
# Use it as: venv=$(tool_venv); "$venv/bin/python" ...
# The arguments are for a second environment, which keeps a benchmark's peer out of this one.
tool_venv() (
  local venv=$DLN_CACHE/${1:-venv} wanted=${2:-$DLN_ROOT/scripts/lib/requirements.txt}
  mkdir -p "$DLN_CACHE"
  exec 9>"$venv.lock"
  flock 9
  if ! cmp -s "$wanted" "$venv/requirements.txt"; then
    need_packages python3 python3-venv
    say "installing Python tools into $venv"
    logged "$DLN_CACHE/logs/venv.log" /usr/bin/python3 -m venv "$venv"
    logged "$DLN_CACHE/logs/pip.log" "$venv/bin/python" -m pip install --no-compile -r "$wanted"
    cp "$wanted" "$venv/requirements.txt"
  fi
  echo "$venv"
)
