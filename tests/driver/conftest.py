import pytest
from dln_flow import write_channel


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Each test works in a folder of its own that holds channel.msh, on one thread."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    monkeypatch.setenv("OMP_WAIT_POLICY", "passive")  # Other tests may have the second core.
    write_channel(tmp_path / "channel.msh")
