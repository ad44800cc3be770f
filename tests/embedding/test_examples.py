"""The examples in the build tree print the right numbers."""

import math
import unittest

from harness import BUILD, figures, needs_fortran, run

EXAMPLES = BUILD / "examples"


class Examples(unittest.TestCase):
    def test_taylor_green_follows_the_exact_solution(self):
        result = figures(run(EXAMPLES / "c/taylor_green"))
        exact_norm = math.exp(-2 * math.pi**2 * 0.01) / math.sqrt(2)
        self.assertEqual(list(result), ["energy", "error"])
        self.assertLess(result["error"], 1e-3 * exact_norm)
        # The triangle inequality ties the two figures together.
        self.assertLessEqual(abs(math.sqrt(2 * result["energy"]) - exact_norm), result["error"])

    def test_host_solver_follows_the_exact_solution(self):
        result = figures(run(EXAMPLES / "c/host_solver"))
        exact = 50 * (50 * math.cos(2) + math.sin(2) - 50 * math.exp(-100)) / 2501
        self.assertEqual(list(result), ["y", "steps"])
        self.assertAlmostEqual(result["y"], exact, delta=1e-5)
        self.assertLess(result["steps"], 2000)

    def test_adaptive_heat_beats_backward_euler_at_equal_work(self):
        rows = run(EXAMPLES / "c/adaptive_heat").splitlines()[1:]
        self.assertTrue(rows)
        for row in rows:
            before, after = map(float, row.split()[2:])
            self.assertLess(after, before)

    @needs_fortran
    def test_heated_cavity_gives_de_vahl_davis_nusselt_numbers(self):
        runs = map(figures, run(EXAMPLES / "fortran/heated_cavity").splitlines())
        for result, (rayleigh, nusselt) in zip(runs, [(1e4, 2.243), (1e5, 4.519)], strict=True):
            self.assertEqual(result["rayleigh"], rayleigh)
            self.assertAlmostEqual(result["nusselt"], nusselt, delta=0.01 * nusselt)
            self.assertGreater(result["passes"], result["steps"], "no step was rolled back")


if __name__ == "__main__":
    unittest.main()
