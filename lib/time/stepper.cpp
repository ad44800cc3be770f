#include "time/stepper.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/vector_ops.hpp"

namespace dln::time {
namespace {

// Of one step. Together with shortest_step() they end every search for a size.
constexpr int most_rejections = 60;
constexpr int most_failures = 12;

}  // namespace

Stepper::Stepper(const Execution &execution, Problem &problem)
    : execution_(execution), problem_(problem) {
  for (Vector &level : levels_) level = problem.make_vector();
  for (Vector *work : {&y_old_, &y_beta_, &candidate_, &scratch_}) *work = problem.make_vector();
}

void Stepper::start(double t, Vector state) {
  const bool rough = problem_.begin({t, state, t, nullptr});
  levels_[0].swap(state);
  reset(t, 1, rough);
}

void Stepper::start(double t_earlier, Vector earlier, double t, Vector state) {
  problem_.begin({t, state, t_earlier, &earlier});
  levels_[0].swap(state);
  levels_[1].swap(earlier);
  reset(t, 2, false);
  history_.steps[0].k = t - t_earlier;
}

void Stepper::restart() {
  require_started();
  const Counts counts = history_.counts;
  const bool rough = problem_.begin({time(), levels_[0], time(), nullptr});
  reset(time(), 1, rough);
  history_.counts = counts;
}

void Stepper::reset(double t, int depth, bool rough) {
  history_ = {};
  history_.clock = {t, t, {}};
  history_.depth = history_.smooth = depth;
  history_.rough = rough;
  attempt_.reset();
  probed_.reset();
}

Stepper::Snapshot Stepper::snapshot() {
  require_started();
  Snapshot snapshot{history_, {}, problem_.remember()};
  for (int i = 0; i < history_.depth; ++i) snapshot.levels[i] = levels_[i].clone();
  return snapshot;
}

void Stepper::roll_back(const Snapshot &snapshot) {
  problem_.recall(snapshot.memory.get());
  history_ = snapshot.history;
  for (int i = 0; i < history_.depth; ++i) levels_[i].assign(snapshot.levels[i]);
  attempt_.reset();
  probed_.reset();
}

void Stepper::require_started() {
  if (started()) return;
  if (!problem_.may_start_from_rest()) {
    fail(Fault::state, "the stepper has no state yet; call dln_stepper_set_initial() first");
  }
  execution_.ranks().agree_throughout([&] { start(0, problem_.make_vector()); });
}

void Stepper::require_no_open_attempt() const {
  if (attempt_is_open()) {
    fail(Fault::state,
         "an attempt is open; close it with dln_stepper_end_step() or dln_stepper_fail_step()");
  }
}

void Stepper::require_target(const char *name, double target) {
  require_started();
  require_no_open_attempt();
  if (has_reached(history_.clock, target)) return;
  if (target < time()) {
    fail(Fault::argument, "`", name, "` is ", target, ", but the time is already ", time(),
         "; steps only go forwards");
  }
}

void Stepper::step() {
  step_towards(settings.stop_time, 0);
}

void Stepper::advance(double t) {
  require_target("t", t);
  if (t > settings.stop_time && !has_reached({t, t, {}}, settings.stop_time)) {
    fail(Fault::argument, "`t` is ", t, ", past the stop time ", settings.stop_time,
         "; move the stop time first");
  }
  for (std::int64_t taken = 0; !has_reached(history_.clock, t); ++taken) step_towards(t, taken);
  history_.clock.shown = t;
}

bool Stepper::advance_to_steady(double tolerance, double t_max) {
  require_target("t_max", t_max);
  const double target = std::min(t_max, settings.stop_time);
  for (std::int64_t taken = 0; !has_reached(history_.clock, target); ++taken) {
    step_towards(target, taken);
    if (rate_of_change() <= tolerance) return true;
  }
  history_.clock.shown = target;
  return history_.stepped && rate_of_change() <= tolerance;
}

void Stepper::step_towards(double target, std::int64_t taken) {
  if (taken >= settings.max_steps) {
    fail(Fault::limit, taken, " steps have reached only t = ", time(), " of ", target,
         "; call again, loosen the tolerance, or allow more with dln_stepper_set_max_steps()");
  }
  do {
    open(target);
  } while (!end_attempt([&](const Stage &stage, Vector &y) { problem_.solve(stage, y); }));
}

void Stepper::step_by(double k) {
  require_started();
  require_no_open_attempt();
  if (k < shortest_step(history_.clock.t)) {
    fail(Fault::argument, "`k` is ", k, ", which is lost in rounding at t = ", time());
  }
  Attempt attempt;
  attempt.pace = history_.pace;
  attempt.pace.last_ratio = 0;
  attempt.step = method_for(k);
  attempt.end = equal_stride(history_.clock, k, settings.stop_time).end;
  if (attempt.end.shown > settings.stop_time) {
    fail(Fault::argument, "`k` is ", k, ", which leads from t = ", time(), " past the stop time ",
         settings.stop_time);
  }

  const PhaseTimer timer(problem_.work, Phase::stepping);
  const Stage stage = stage_of(attempt);
  prepare(stage, k);
  try {
    solve_candidate(stage, [&](const Stage &, Vector &y) { problem_.solve(stage, y); });
  } catch (const Error &error) {
    if (error.smaller_step_may_help()) ++history_.counts.failed;
    throw;
  }
  accept(attempt, stage);
}

Stage Stepper::begin_attempt() {
  return open(settings.stop_time);
}

Stage Stepper::open(double target) {
  require_started();
  require_no_open_attempt();
  if (target < time() || has_reached(history_.clock, target)) {
    fail(Fault::state, "the time is ", time(), " and the stop time ", target,
         "; set a later stop time to go on");
  }
  const PhaseTimer timer(problem_.work, Phase::stepping);
  Attempt attempt = plan(target);
  const Stage stage = stage_of(attempt);
  prepare(stage, attempt.step.k);
  attempt_ = std::move(attempt);
  return stage;
}

Stage Stepper::stage_of(const Attempt &attempt) const {
  const double t = history_.clock.t;
  Step step = attempt.step;
  if (attempt.probe) step.k /= 2;
  const Coefficients c = coefficients_of(step, history_.steps[0]);
  const double t_next = attempt.probe ? t + step.k : attempt.end.t;
  const double t_beta = step.damped ? t_next : t + (c.beta[2] * step.k - c.beta[0] * last_step());
  const Vector &earlier = levels_[history_.smooth > 1 ? 1 : 0];
  Stage stage{c, t, t_next, t_beta, current(), earlier, y_old_, attempt.accuracy};
  if (attempt.accuracy > 0 && attempt.controller.kind == Controller::Kind::pi) {
    stage.absolute = attempt.controller.absolute;
    stage.relative = attempt.controller.relative;
  }
  return stage;
}

// The filter before the solve, and the guess: the line through the last two levels, at t_beta.
void Stepper::prepare(const Stage &stage, double k) {
  const auto &[theta, alpha, beta, gamma, k_hat, k_be] = stage.coefficients;
  // Each pair of weights sums to 1, so one of them follows from the other.
  const double old = beta[0] - alpha[0] * beta[2] / alpha[2];
  const double guess = history_.smooth > 1 ? beta[0] - beta[2] * k / last_step() : 0;
  combine(y_old_, {{1 - old, stage.current}, {old, stage.previous}});
  combine(y_beta_, {{1 - guess, stage.current}, {guess, stage.previous}});
}

void Stepper::solve_candidate(const Stage &stage, Solve solve) {
  ++problem_.work.implicit_solves;
  solve(stage, y_beta_);
  const auto &beta = stage.coefficients.beta;
  combine(candidate_, {{1 / beta[2], y_beta_},
                       {-beta[1] / beta[2], stage.current},
                       {-beta[0] / beta[2], stage.previous}});
}

bool Stepper::end_attempt(Solve solve) {
  if (!attempt_) fail(Fault::state, "no attempt is open; call dln_stepper_begin_step() first");
  const PhaseTimer timer(problem_.work, Phase::stepping);
  Attempt attempt = std::move(*attempt_);
  attempt_.reset();
  probed_.reset();
  const Stage stage = stage_of(attempt);
  Assessment assessment;
  try {
    solve_candidate(stage, solve);
    if (!attempt.probe) assessment = assess(attempt, stage);
  } catch (const Error &error) {
    if (!error.smaller_step_may_help()) throw;
    recover(attempt, error);
    return false;
  }
  if (!attempt.probe) return conclude(attempt, stage, assessment);
  probe().swap(candidate_);
  probed_ = attempt.step;
  return false;
}

bool Stepper::conclude(Attempt &attempt, const Stage &stage, const Assessment &assessment) {
  const Controller &controller = attempt.controller;
  const double k = std::min(attempt.step.k, attempt.wanted);
  const bool passed = assessment.verdict.accept || assessment.jump;
  const bool forced = !passed && k <= controller.k_min && !controller.stop_at_k_min;
  if (passed || forced) {
    attempt.pace.next_k = forced ? controller.k_min : assessment.verdict.next_k;
    accept(attempt, stage);
    history_.start_estimate = assessment.start_estimate;
    if (assessment.jump) {
      history_.smooth = 1;
      history_.rough = true;
      history_.pace = {};
    }
    if (forced && ++history_.counts.forced == 1) {
      execution_.log(LogLevel::warning, "the step to t = ", time(), " fails the error test at ",
                     "k_min = ", controller.k_min, "; such steps are accepted and counted");
    }
    return true;
  }

  ++history_.counts.rejected;
  // Giving up forgets the setbacks, so that a host can change the tolerance and go on.
  const Retry retry = std::exchange(history_.retry, {});
  if (k <= controller.k_min) {
    fail(Fault::tolerance, "at t = ", time(), " a step of k_min = ", controller.k_min,
         " fails the error test; lower k_min or loosen the tolerance");
  }
  if (assessment.beyond_precision && controller.k_min == 0) {
    fail(Fault::tolerance, "at t = ", time(),
         " the tolerance is below the rounding error of the solution; loosen it");
  }
  if (k <= shortest_step(history_.clock.t) || retry.rejections >= most_rejections) {
    fail(Fault::tolerance, "at t = ", time(), " no step meets the tolerance, down to k = ", k,
         ". Either the solution blows up, or the data jumps (stop there and call ",
         "dln_stepper_restart()), or the tolerance needs an absolute part or a k_min");
  }
  history_.retry = {assessment.verdict.next_k, retry.rejections + 1, retry.failures};
  execution_.log(LogLevel::debug, "rejected a step of ", k, " from t = ", time());
  return false;
}

void Stepper::recover(const Attempt &attempt, const Error &error) {
  const Controller &controller = attempt.controller;
  const double k = std::min(attempt.step.k, attempt.wanted);
  ++history_.counts.failed;
  const Retry retry = std::exchange(history_.retry, {});
  const double shortest = std::max(controller.k_min, shortest_step(history_.clock.t));
  if (k <= shortest || retry.failures + 1 >= most_failures) {
    fail(error.fault(), error.what(), " (at t = ", time(), ", with steps down to k = ", k, ")");
  }
  const bool guessed = history_.smooth == 1 && controller.kind != Controller::Kind::fixed;
  history_.retry = {k / (guessed ? 20 : 4), retry.rejections, retry.failures + 1};
  execution_.log(LogLevel::debug, "a step of ", k, " from t = ", time(), " failed: ", error.what());
}

void Stepper::accept(const Attempt &attempt, const Stage &stage) {
  problem_.accept(stage, y_beta_);
  for (Vector &level : levels_) level.swap(candidate_);
  probed_.reset();
  history_.clock = attempt.end;
  history_.steps = pushed(attempt.step, history_.steps);
  history_.depth = std::min(history_.depth + 1, kept_levels);
  history_.smooth = std::min(history_.smooth + 1, kept_levels);
  history_.stepped = true;
  history_.start_estimate = 0;
  history_.pace = attempt.pace;
  history_.retry = {};
  ++history_.counts.steps;
}

}  // namespace dln::time
