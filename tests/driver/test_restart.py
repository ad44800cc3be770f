"""A run that is stopped in any way goes on as if it had not been."""

import json
import signal
import subprocess
import time
from pathlib import Path

import pytest
from dln_flow import PATIENCE, command, frames, run, solve

# What describes one process, and not the run.
OF_THE_PROCESS = ("seconds", "peak_memory", "linear_", "reductions", "halo_exchanges")
# Its end is so far off that no signal can come too late.
LONG_RUN = "growing-vortex --cells 6 --t-end 1000 --output-every 0.02 --k-max 0.002 "


def physics(result):
    return {
        key: value for key, value in result.items() if not any(w in key for w in OF_THE_PROCESS)
    }


def assert_same_files(folder, expected):
    assert (folder / "history.csv").read_text() == (expected / "history.csv").read_text()
    assert [(t, path.read_bytes()) for t, path in frames(folder)] == [
        (t, path.read_bytes()) for t, path in frames(expected)
    ]


@pytest.mark.parametrize(
    ("flags", "steps"),
    [
        ("taylor-green --cells 8", 3),
        ("ethier-steinman --cells 2 --dt 0.01", 1),
        ("growing-vortex --cells 4 --t-end 0.01 --controller lte", 7),
        ("cavity --cells 4 --nu 0.1 --force-on top --probe 0.5,0.5", 9),
        ("cavity --cells 4 --t-end 0.2 --controller dissipation --k-min 0.001", 5),
        ("cylinder --variant ramp --t-end 0.05 --dt 0.01", 3),
    ],
)
def test_a_restart_is_exact(flags, steps, tmp_path):
    flags += " --output-every 0"
    whole = solve(flags, "--output", "whole")
    flags += " --output broken --checkpoint run.dln"
    assert solve(flags, "--steps", steps)["t"] < whole["t"]
    assert physics(solve(flags, "--restart", "run.dln")) == physics(whole)
    assert_same_files(tmp_path / "broken", tmp_path / "whole")
    # The checkpoint is now the final one, so this takes no step and adds no row.
    assert physics(solve(flags, "--restart", "run.dln")) == physics(whole)
    assert_same_files(tmp_path / "broken", tmp_path / "whole")


@pytest.mark.parametrize("threads", [1, 2])
def test_a_finished_run_can_be_extended(threads):
    flags = f"taylor-green --cells 8 --dt 0.01 --threads {threads}"
    solve(flags, "--t-end", 0.07, "--checkpoint", "run.dln")
    extended = solve(flags, "--t-end", 0.2, "--restart", "run.dln")
    assert physics(extended) == physics(solve(flags, "--t-end", 0.2))


def test_a_checkpoint_loads_on_other_threads():
    solve("taylor-green --cells 8 --steps 3 --threads 2 --checkpoint run.dln")
    energy = solve("taylor-green --cells 8 --threads 1 --restart run.dln")["energy"]
    assert energy == pytest.approx(solve("taylor-green --cells 8")["energy"], rel=1e-6)


def stop_midway(flags, how):
    """Send a signal once the history has some rows; return the exit status and the output."""
    with subprocess.Popen(command(flags), stdout=subprocess.PIPE, text=True) as process:
        table = Path("broken/history.csv")
        while process.poll() is None and not (table.exists() and table.stat().st_size > 5000):
            time.sleep(0.002)
        process.send_signal(how)
        output, _ = process.communicate(timeout=PATIENCE)
    return process.returncode, output


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_a_checkpoint(how, tmp_path):
    status, output = stop_midway(LONG_RUN + "--output broken --json", how)
    stopped = json.loads(output)
    assert (status, stopped["ending"]) == (1, "interrupted")

    resumed = solve(LONG_RUN + "--output broken --restart broken/checkpoint.dln --steps 20")
    whole = solve(LONG_RUN + "--output whole --steps", stopped["steps"] + 20)
    assert physics(resumed) == physics(whole)
    assert_same_files(tmp_path / "broken", tmp_path / "whole")


def test_a_killed_run_goes_on_from_its_last_checkpoint(tmp_path):
    status, _ = stop_midway(LONG_RUN + "--output broken --checkpoint-every 0", signal.SIGKILL)
    assert status == -signal.SIGKILL
    assert all(path.exists() for _, path in frames(tmp_path / "broken"))

    resumed = solve(LONG_RUN + "--output broken --restart broken/checkpoint.dln --steps 20")
    assert physics(resumed) == physics(solve(LONG_RUN + "--output whole --steps", resumed["steps"]))
    assert_same_files(tmp_path / "broken", tmp_path / "whole")


@pytest.mark.parametrize("tail", [b"", b"1", b"8,0.56", b"\0" * 100])
def test_output_that_ran_ahead_is_cut_back(tail, tmp_path):
    flags = "taylor-green --cells 4 --dt 0.0625 --output-every 0 --output "
    solve(flags + "whole")
    solve(flags + "broken --steps 4 --checkpoint run.dln")
    solve(flags + "broken --steps 3 --restart run.dln")
    with (tmp_path / "broken/history.csv").open("ab") as file:
        file.write(tail)
    solve(flags + "broken --restart run.dln")
    assert_same_files(tmp_path / "broken", tmp_path / "whole")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("taylor-green --cells 4 --restart absent.dln", "absent.dln"),
        ("taylor-green --cells 4 --restart channel.msh", "channel.msh"),
        ("taylor-green --cells 4 --restart cut.dln", "cut.dln"),
        ("taylor-green --cells 4 --restart flipped.dln", "flipped.dln"),
        ("taylor-green --cells 5 --restart run.dln", "mesh"),
        ("growing-vortex --cells 4 --restart run.dln", "'taylor-green'"),
        ("taylor-green --cells 4 --restart run.dln --t-end 0.5", "later --t-end"),
        ("taylor-green --cells 4 --restart run.dln --probe 0,0", "other columns"),
    ],
)
def test_a_wrong_restart_is_refused_and_harms_nothing(flags, words, tmp_path):
    solve("taylor-green --cells 4 --steps 2 --output . --checkpoint run.dln")
    good = (tmp_path / "run.dln").read_bytes()
    (tmp_path / "cut.dln").write_bytes(good[:-9])
    (tmp_path / "flipped.dln").write_bytes(good[:900] + bytes([good[900] ^ 1]) + good[901:])
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    done = run(flags, "--output", ".", "--checkpoint", "run.dln")
    assert done.returncode == 2
    assert words in done.stderr
    assert {path: path.read_bytes() for path in before} == before
