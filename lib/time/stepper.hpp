#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "time/history.hpp"
#include "time/problem.hpp"

namespace dln::time {

/// The values are those of the C API.
enum class StartRule { automatic, midpoint, damped };

/// Moves a Problem through time. Whatever throws leaves it at its last accepted step.
///
/// Every solve is an attempt from the accepted history: begin_attempt() plans it, end_attempt()
/// judges it, and only acceptance changes a level. The calls that take steps loop over those two.
class Stepper {
 public:
  /// Read at the beginning of each attempt, and no part of snapshots or checkpoints.
  struct Settings {
    double theta = 2.0 / 3;
    StartRule start = StartRule::automatic;
    double stop_time = never;
    std::int64_t max_steps = 10'000'000;
    std::shared_ptr<const Controller> controller = std::make_shared<Controller>();
  };

  /// A copy of all that a run remembers.
  struct Snapshot {
    History history;
    Levels levels;
    std::unique_ptr<Problem::Memory> memory;
  };

  /// Overwrites the guess with the stage's solution, or throws.
  using Solve = FunctionRef<void(const Stage &, Vector &)>;

  Stepper(const Execution &execution, Problem &problem);

  Settings settings;

  /// Each begins a new run through Problem::begin. The vectors come from Problem::make_vector.
  void start(double t, Vector state);
  void start(double t_earlier, Vector earlier, double t, Vector state);

  /// Starts again from the current level, and goes on counting.
  void restart();

  void step();
  void step_by(double k);
  void advance(double t);
  bool advance_to_steady(double tolerance, double t_max);

  /// For a host that keeps its own loop. guess() goes with the stage. If `solve` throws an error
  /// that a smaller step may cure, end_attempt() returns false, as it does for a rejection.
  Stage begin_attempt();
  const Vector &guess() const { return y_beta_; }
  bool end_attempt(Solve solve);
  bool attempt_is_open() const { return attempt_.has_value(); }
  void require_no_open_attempt() const;

  bool started() const { return history_.depth > 0; }
  /// Starts from rest if need be and the problem allows it, and throws otherwise.
  void require_started();

  double time() const { return history_.clock.shown; }
  const Vector &current() const { return levels_[0]; }
  /// current() again if there is no earlier level.
  const Vector &previous() const { return levels_[history_.depth > 1 ? 1 : 0]; }
  /// The distance between those two; 0 if they are one.
  double last_step() const { return history_.depth > 1 ? history_.steps[0].k : 0; }
  /// The controller's proposal; 0 if it has none yet.
  double next_step() const;
  const Counts &counts() const { return history_.counts; }

  /// Measured when asked for. Those of the last step are 0 before the first.
  double g_energy();
  double error_estimate();
  double numerical_dissipation();
  double energy_exchange();  ///< |(y', y)| at t_beta, in the inner product of the problem's norm.
  double rate_of_change();
  /// The state at a time within the last step; valid until the next call.
  const Vector &interpolate(double t);

  Snapshot snapshot();
  void roll_back(const Snapshot &snapshot);

  /// Checkpoints: see time/archive.hpp.
  const History &history() const { return history_; }
  const Levels &levels() const { return levels_; }

 private:
  struct Attempt {
    Controller controller;  ///< A copy, since the host may change the original meanwhile.
    Pace pace;
    double wanted = 0;
    Step step;
    Clock end;
    double accuracy = 0;
    bool probe = false;  ///< Half of the first step, solved only to estimate the whole's error.
  };

  struct Assessment {
    Verdict verdict{true, 0};
    double start_estimate = 0;
    bool beyond_precision = false;  ///< Rounding alone would fail the test.
    bool jump = false;              ///< The solution leaps at the start, however short the step.
  };

  // Runs and their state machine: stepper.cpp.
  void reset(double t, int depth, bool rough);
  void require_target(const char *name, double target);
  void step_towards(double target, std::int64_t taken);
  Stage open(double target);
  Stage stage_of(const Attempt &attempt) const;
  void prepare(const Stage &stage, double k);
  void solve_candidate(const Stage &stage, Solve solve);
  bool conclude(Attempt &attempt, const Stage &stage, const Assessment &assessment);
  void recover(const Attempt &attempt, const Error &error);
  void accept(const Attempt &attempt, const Stage &stage);

  // The size and the method of the next attempt: planning.cpp.
  Pace pace_for(const Controller &controller) const;
  double proposal(const Controller &controller, const Pace &pace) const;
  Step method_for(double k) const;
  Attempt plan(double target);
  double allowed_error(const Attempt &attempt);

  // Its test: assessment.cpp.
  Assessment assess(Attempt &attempt, const Stage &stage);
  Assessment assess_error(Attempt &attempt);
  Assessment assess_dissipation(Attempt &attempt, const Stage &stage);
  double error_ratio(const Controller &controller, const Vector &error);
  Verdict ask_host(const Attempt &attempt, double estimate);
  bool has_jumped(const Attempt &attempt);
  Evidence evidence(const Attempt &attempt, double ratio, int order) const;

  double norm_of(const std::array<double, 3> &weights);

  /// The first step is damped, and may be a jump, after so many rejections.
  static constexpr int rejections_of_rough_start = 3;

  const Execution &execution_;
  Problem &problem_;
  History history_;
  Levels levels_;
  Vector y_old_, y_beta_, candidate_, scratch_;
  std::optional<Attempt> attempt_;

  /// While a run starts, the last of `levels_` is free to hold the probe's result.
  Vector &probe() { return levels_.back(); }
  std::optional<Step> probed_;  ///< The step that the probe was half of.
};

}  // namespace dln::time
