// The stepper's choice of the next attempt.

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "time/stepper.hpp"

namespace dln::time {
namespace {

using Kind = Controller::Kind;

// Too short a guess costs one step a decade; too long a one can alias a periodic force.
double guess_first_step(double t, double target) {
  constexpr double fraction = 1e-4;
  return std::max(fraction * std::min(target - t, 1.0), 1e3 * shortest_step(t));
}

}  // namespace

Pace Stepper::pace_for(const Controller &controller) const {
  return history_.pace.kind == controller.kind ? history_.pace : Pace{controller.kind};
}

double Stepper::proposal(const Controller &controller, const Pace &pace) const {
  double k = history_.retry.k > 0 ? history_.retry.k : pace.next_k;
  if (controller.kind == Kind::fixed) {
    k = k > 0 ? std::min(k, controller.fixed_k) : controller.fixed_k;
  }
  if (k == 0) k = controller.first_k;
  if (k == 0 && history_.smooth > 1) k = last_step();
  return k == 0 ? 0 : std::clamp(k, controller.k_min, controller.k_max);
}

double Stepper::next_step() const {
  return proposal(*settings.controller, pace_for(*settings.controller));
}

Step Stepper::method_for(double k) const {
  if (history_.smooth == 1) {
    const bool rough = history_.rough || history_.retry.rejections >= rejections_of_rough_start;
    const bool damped =
        settings.start == StartRule::automatic ? rough : settings.start == StartRule::damped;
    return {k, 1, damped};
  }
  if (history_.smooth == 2 && history_.steps[0].damped) return {k, 1, true};
  return {k, settings.theta};
}

Stepper::Attempt Stepper::plan(double target) {
  const Clock &clock = history_.clock;
  const Retry &retry = history_.retry;
  Attempt attempt;
  attempt.controller = *settings.controller;
  const Controller &controller = attempt.controller;
  if (controller.kind == Kind::dissipation && (settings.theta == 0 || settings.theta == 1)) {
    fail(Fault::argument,
         "the dissipation controller needs 0 < theta < 1, since theta = ", settings.theta,
         " has no numerical dissipation; change theta or the controller");
  }
  const double longest = controller.kind == Kind::fixed
                             ? std::clamp(controller.fixed_k, controller.k_min, controller.k_max)
                             : controller.k_max;
  if (longest < shortest_step(clock.t)) {
    fail(Fault::argument, "a step of ", longest, " is lost in rounding at t = ", clock.t,
         "; allow a longer one, or count time from a later origin");
  }

  attempt.pace = pace_for(controller);
  double wanted = proposal(controller, attempt.pace);
  if (wanted == 0) wanted = guess_first_step(clock.t, target);
  wanted = std::clamp(std::max(wanted, shortest_step(clock.t)), controller.k_min, longest);
  const bool on_grid = controller.kind == Kind::fixed && wanted == longest;
  const int sharing = controller.kind == Kind::pi ? 16 : 2;  // PI avoids abrupt changes of step.
  const Stride stride =
      on_grid ? fixed_stride(clock, wanted, target) : free_stride(clock, wanted, target, sharing);
  attempt.wanted = wanted;
  attempt.end = stride.end;
  attempt.step = method_for(stride.k);

  // With theta < 1, neither the error nor k_be vanishes with k while the last step stays long.
  const bool tests_error = controller.tests_local_error();
  constexpr double steepest_fall = 10;
  if (retry.failures >= 2 ||
      (tests_error && (retry.rejections >= 2 || steepest_fall * stride.k < last_step()))) {
    attempt.step.theta = 1;
  }
  attempt.probe = tests_error && history_.smooth == 1 &&
                  !(probed_ && probed_->k == stride.k && probed_->damped == attempt.step.damped);
  attempt.accuracy = allowed_error(attempt);
  return attempt;
}

double Stepper::allowed_error(const Attempt &attempt) {
  const Controller &controller = attempt.controller;
  if (controller.kind == Kind::dissipation) {
    return std::sqrt(controller.relative * attempt.pace.dissipation * attempt.step.k);
  }
  if (controller.kind != Kind::pi && controller.kind != Kind::lte) return 0;
  const double unit = controller.kind == Kind::pi ? problem_.unit_norm() : 1;
  const double size = controller.relative > 0 ? problem_.norm(current()) : 0;
  return controller.absolute * unit + controller.relative * size;
}

}  // namespace dln::time
