# The project's one environment of Python tools. Source it after common.sh.

# tool_venv: makes the environment in the cache if need be, and prints its folder.
# Use it as: venv=$(tool_venv); "$venv/bin/python" ...
tool_venv() (
  local venv=$DLN_CACHE/venv wanted=$DLN_ROOT/scripts/lib/requirements.txt
  mkdir -p "$DLN_CACHE"
  exec 9>"$DLN_CACHE/venv.lock"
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
