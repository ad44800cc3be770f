#pragma once

// Two classic stiff problems, for the tests and for the comparison with CVODE.

#include <algorithm>
#include <cmath>
#include <vector>

namespace dln::test {

struct StiffProblem {
  const char *name;
  void (*rhs)(const double *y, double *f);
  std::vector<double> initial;
  double t_end;
  std::vector<double> reference;  ///< The solution at t_end, as public test sets quote it.
  double absolute_per_relative;   ///< The size below which a component no longer matters.

  /// The largest relative error of a component.
  double error(const std::vector<double> &y) const {
    double worst = 0;
    for (std::size_t i = 0; i < y.size(); ++i) {
      worst = std::max(worst, std::abs(y[i] / reference[i] - 1));
    }
    return worst;
  }
};

inline StiffProblem van_der_pol() {
  const auto rhs = [](const double *y, double *f) {
    f[0] = y[1];
    f[1] = ((1 - y[0] * y[0]) * y[1] - y[0]) / 1e-6;
  };
  return {"Van der Pol", rhs, {2, 0}, 2, {1.706167732170483, -0.8928097010247975}, 1};
}

inline StiffProblem robertson() {
  const auto rhs = [](const double *y, double *f) {
    f[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
    f[2] = 3e7 * y[1] * y[1];
    f[1] = -f[0] - f[2];
  };
  return {"Robertson", rhs, {1, 0, 0}, 40, {0.7158270687, 9.185534765e-6, 0.2841637457}, 1e-4};
}

}  // namespace dln::test
