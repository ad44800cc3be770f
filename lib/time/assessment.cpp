// The stepper's test of an attempt that has been solved.

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "base/error.hpp"
#include "base/vector_ops.hpp"
#include "time/estimator.hpp"
#include "time/stepper.hpp"

namespace dln::time {
namespace {

using Kind = Controller::Kind;

// A difference of levels is noise below this fraction of their size.
constexpr double rounding = 8 * DBL_EPSILON;

// Nothing measured meets even a tolerance of nothing, as in a flow at rest.
double quotient(double measured, double allowed) {
  return measured == 0 ? 0 : measured / allowed;
}

}  // namespace

Stepper::Assessment Stepper::assess(Attempt &attempt, const Stage &stage) {
  const Controller &controller = attempt.controller;
  if (controller.tests_local_error()) return assess_error(attempt);
  if (controller.kind == Kind::dissipation) return assess_dissipation(attempt, stage);
  // A fixed step that failures have cut doubles back to its size.
  const double k = history_.retry.failures > 0 ? attempt.wanted : 2 * attempt.wanted;
  return {{true, k < controller.fixed_k ? k : 0}};
}

Stepper::Assessment Stepper::assess_error(Attempt &attempt) {
  const Controller &controller = attempt.controller;
  Estimator estimator;
  if (history_.smooth == 1) {
    combine(scratch_, {{1, candidate_}, {-2, probe()}, {1, levels_[0]}});
  } else {
    estimator = make_estimator(pushed(attempt.step, history_.steps), history_.smooth + 1);
    const auto &w = estimator.weights;
    combine(scratch_, {{w[0], candidate_},
                       {w[1], levels_[0]},
                       {w[2], levels_[1]},
                       {w[3], levels_[2]},
                       {w[4], levels_[3]}});
  }

  Assessment assessment;
  const bool starting = history_.smooth < 3;
  const double estimate = starting || controller.kind == Kind::host ? problem_.norm(scratch_) : 0;
  if (starting) assessment.start_estimate = estimate;
  if (controller.kind == Kind::host) {
    assessment.verdict = ask_host(attempt, estimate);
    return assessment;
  }

  double ratio = error_ratio(controller, scratch_);
  if (controller.relative < rounding) {
    const double noise = rounding * error_ratio(controller, candidate_);
    assessment.beyond_precision = noise > 1;
    ratio = std::max(ratio, noise);
  }
  const Evidence seen = evidence(attempt, ratio, estimator.order);
  assessment.verdict = controller.kind == Kind::pi ? judge_pi(seen, attempt.pace) : judge_lte(seen);
  assessment.jump =
      !assessment.verdict.accept && !assessment.beyond_precision && has_jumped(attempt);
  return assessment;
}

double Stepper::error_ratio(const Controller &controller, const Vector &error) {
  if (controller.kind == Kind::pi) {
    return problem_.error_ratio(error, levels_[0], candidate_, controller.absolute,
                                controller.relative);
  }
  const double size = controller.relative > 0 ? problem_.norm(candidate_) : 0;
  return quotient(problem_.norm(error), controller.absolute + controller.relative * size);
}

Verdict Stepper::ask_host(const Attempt &attempt, double estimate) {
  const double k = attempt.step.k;
  const double norm = problem_.norm(candidate_);
  const Communicator &ranks = execution_.ranks();
  Verdict verdict{};
  {
    const PhaseTimer timer(problem_.work, Phase::callbacks);
    ranks.agree([&] { verdict = attempt.controller.judge(attempt.end.shown, k, estimate, norm); });
  }
  // The most cautious rank decides.
  double caution[] = {verdict.accept ? 0.0 : 1.0, -verdict.next_k};
  ranks.max(caution, 2);
  const double next_k = -caution[1];
  if (caution[0] > 0) return {false, next_k < k ? next_k : k / 2};
  return {true, next_k == k ? attempt.wanted : next_k};
}

// Whether the first step fails for a reason that no shorter one cures, and none needs to.
bool Stepper::has_jumped(const Attempt &attempt) {
  const Controller &controller = attempt.controller;
  const bool shortened_enough = history_.retry.rejections >= rejections_of_rough_start ||
                                attempt.wanted <= shortest_step(history_.clock.t);
  if (history_.depth > 1 || !shortened_enough) return false;

  // Data that is switched on just after the start, or a state that violates a constraint, moves
  // the solution as far in half a step as in a whole one.
  combine(scratch_, {{1, candidate_}, {-1, probe()}});
  if (error_ratio(controller, scratch_) <= 1) return true;
  if (controller.absolute > 0) return false;

  // What rises from zero like a power of t has the same relative error at every step size.
  const double second_half = problem_.norm(scratch_);
  combine(scratch_, {{1, candidate_}, {-1, current()}});
  const bool from_zero =
      !std::isfinite(problem_.error_ratio(scratch_, current(), current(), 0, controller.relative));
  return from_zero && second_half > 0.4 * problem_.norm(scratch_);
}

Stepper::Assessment Stepper::assess_dissipation(Attempt &attempt, const Stage &stage) {
  const double physical = problem_.physical_dissipation(stage, y_beta_);
  attempt.pace.dissipation = std::isfinite(physical) ? physical : 0;
  if (history_.smooth == 1) return {{true, attempt.wanted}};

  // A step that fell back on theta = 1 or on damping is measured by the run's own theta.
  const Coefficients c = dln_coefficients(settings.theta, attempt.step.k, last_step());
  combine(scratch_, {{c.gamma[2], candidate_}, {c.gamma[1], levels_[0]}, {c.gamma[0], levels_[1]}});
  const double bend = problem_.norm(scratch_);
  double ratio = quotient(bend * bend / c.k_hat, attempt.controller.relative * physical);

  // Noise passes, or a steady state would fail for ever; but not noise that halving has led to.
  Assessment assessment;
  if (!(ratio < 1) || history_.retry.rejections > 0) {
    const bool is_noise = bend <= rounding * problem_.norm(candidate_);
    assessment.beyond_precision = is_noise && history_.retry.rejections > 0;
    if (is_noise) ratio = assessment.beyond_precision ? never : 0;
  }
  assessment.verdict = judge_dissipation(evidence(attempt, ratio, 3));
  return assessment;
}

Evidence Stepper::evidence(const Attempt &attempt, double ratio, int order) const {
  return {attempt.step.k, attempt.wanted,       std::isnan(ratio) ? never : ratio,
          order,          history_.smooth == 1, history_.retry.k > 0};
}

}  // namespace dln::time
