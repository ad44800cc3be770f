"""NGSolve on the benchmark flows. It runs in an environment of its own: see requirements.txt."""
