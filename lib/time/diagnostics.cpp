// What the stepper can tell of its last step. Nothing here is computed until it is asked for.

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/vector_ops.hpp"
#include "time/estimator.hpp"
#include "time/inner_product.hpp"
#include "time/stepper.hpp"

namespace dln::time {

// The weights are indexed as in Coefficients, oldest level first.
double Stepper::norm_of(const std::array<double, 3> &weights) {
  combine(scratch_, {{weights[2], levels_[0]}, {weights[1], levels_[1]}, {weights[0], levels_[2]}});
  return problem_.norm(scratch_);
}

double Stepper::g_energy() {
  const double now = problem_.norm(current());
  const double before = problem_.norm(previous());
  return (1 + settings.theta) / 4 * now * now + (1 - settings.theta) / 4 * before * before;
}

double Stepper::error_estimate() {
  const bool redoable = history_.smooth >= (history_.steps[0].damped ? 3 : 4);
  if (!redoable) return history_.start_estimate;
  const auto w = make_estimator(history_.steps, history_.smooth).weights;
  combine(scratch_, {{w[0], levels_[0]},
                     {w[1], levels_[1]},
                     {w[2], levels_[2]},
                     {w[3], levels_[3]},
                     {w[4], levels_[4]}});
  return problem_.norm(scratch_);
}

double Stepper::numerical_dissipation() {
  if (!history_.stepped) return 0;
  const Coefficients c = coefficients_of(history_.steps[0], history_.steps[1]);
  const double bend = norm_of(c.gamma);
  return bend * bend / c.k_hat;
}

double Stepper::energy_exchange() {
  if (!history_.stepped) return 0;
  const Coefficients c = coefficients_of(history_.steps[0], history_.steps[1]);
  const double product = inner_product([&](double x, double y) {
    std::array<double, 3> weights{};
    for (int i = 0; i < 3; ++i) weights[i] = x * c.alpha[i] + y * c.beta[i];
    return norm_of(weights);
  });
  return std::abs(product) / c.k_hat;
}

double Stepper::rate_of_change() {
  if (history_.depth < 2) return 0;
  const double change = norm_of({0, -1, 1});
  return change == 0 ? 0 : change / problem_.norm(current()) / last_step();
}

const Vector &Stepper::interpolate(double t) {
  require_started();
  if (t == time() || has_reached(history_.clock, t)) return current();
  const double k = last_step();
  const double back = history_.clock.t - t;
  const double slack = 1e-6 * k + shortest_step(std::abs(t) + k);
  if (k == 0 || back < 0 || back > k + slack) {
    fail(Fault::argument, "`t` is ", t, ", outside the last step, from ", time() - k, " to ",
         time());
  }
  // Newton's form: the chord, bent by the second divided difference if a third level is there.
  const double s = std::min(back / k, 1.0);
  const double r = history_.steps[1].k / k;
  const double bend = history_.smooth > 2 ? s * (s - 1) / (1 + r) : 0;
  const double oldest = history_.smooth > 2 ? bend / r : 0;
  combine(scratch_,
          {{1 - s + bend, levels_[0]}, {s - bend - oldest, levels_[1]}, {oldest, levels_[2]}});
  return scratch_;
}

}  // namespace dln::time
