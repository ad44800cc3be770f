#include "time/estimator.hpp"

#include <algorithm>
#include <cmath>

namespace dln::time {
namespace {

// The truncation error G k^3 y''' is the whole local error if f does not depend on y. If f is
// linear in y, taking it at y_beta instead of y(t_beta) makes the error twice that. The levels
// cannot tell these apart, so the estimate is their geometric mean.
constexpr double local_over_truncation = 1.4142135623730951;

// k^2 y'' / 2, from the second divided difference.
Estimator first_order(double k, double k_previous) {
  const double share = k / (k + k_previous);
  const double growth = k / k_previous;
  return {{share, -share * (1 + growth), share * growth}, 2};
}

// sum alpha y / k_hat: the derivative, to second order, at `lag` before the step's end.
struct Slope {
  std::array<double, 3> weights;  ///< Newest first.
  double lag;
};

// A damped step counts as a midpoint one, which keeps the slopes' times apart.
Slope slope_of(const Step &step, const Step &before) {
  const Coefficients c = coefficients_of({step.k, step.theta}, before);
  return {{c.alpha[2] / c.k_hat, c.alpha[1] / c.k_hat, c.alpha[0] / c.k_hat},
          (1 - c.beta[2]) * step.k + c.beta[0] * before.k};
}

// Milne's device: the distance from an Adams-Bashforth prediction, times a ratio of error
// constants. The symbols are those of docs/time-stepping.md.
Estimator second_order(const Steps &steps) {
  const double k = steps[0].k;
  const Coefficients c = coefficients_of(steps[0], steps[1]);
  const Slope newer = slope_of(steps[1], steps[2]);
  const Slope older = slope_of(steps[2], steps[3]);

  const double a = newer.lag / k;
  const double b = (older.lag + steps[1].k) / k;
  const double r = steps[1].k / k;
  const double lead = c.beta[2] - c.beta[0] * r;
  const double tail = r * c.alpha[0] / c.alpha[2];
  const double g = (1 - tail) / 2 * lead * lead + (tail * r * r - 1) / 6;
  const double predictor = (2 + 3 * (a + b) + 6 * a * b) / 12;
  // G + R crosses zero when a step is some fifty times shorter than the last.
  const double scale =
      local_over_truncation * std::abs(g) / std::max(std::abs(g + predictor), predictor / 2);

  Estimator estimator{{scale, -scale}, 3};
  const double reach = scale * k / (2 * (b - a));
  for (int i = 0; i < 3; ++i) {
    estimator.weights[1 + i] -= reach * (1 + 2 * b) * newer.weights[i];
    estimator.weights[2 + i] += reach * (1 + 2 * a) * older.weights[i];
  }
  return estimator;
}

}  // namespace

Estimator make_estimator(const Steps &steps, int levels) {
  if (levels < 4 || steps[0].damped) return first_order(steps[0].k, steps[1].k);
  return second_order(steps);
}

}  // namespace dln::time
