#pragma once

#include <cstdint>
#include <functional>
#include <limits>

namespace dln::time {

constexpr double never = std::numeric_limits<double>::infinity();

/// What a controller makes of an attempt.
struct Verdict {
  bool accept;
  double next_k;
};

/// The rule that picks step sizes. It remembers nothing of a run.
struct Controller {
  /// The values are stored in checkpoints.
  enum class Kind : std::int32_t { fixed = 0, pi = 1, lte = 2, dissipation = 3, host = 4 };
  using Judge = std::function<Verdict(double t, double k, double estimate, double norm)>;

  Kind kind = Kind::pi;
  double relative = 1e-4;  ///< Also the dissipation controller's bound on its ratio.
  double absolute = 1e-8;
  double fixed_k = 0;
  Judge judge;

  double k_min = 0;
  double k_max = never;
  double first_k = 0;  ///< 0 leaves it to the stepper.
  bool stop_at_k_min = false;

  bool tests_local_error() const { return kind != Kind::fixed && kind != Kind::dissipation; }
};

/// What a controller carries from one accepted step to the next.
struct Pace {
  Controller::Kind kind = Controller::Kind::fixed;  ///< Whose memory this is.
  double next_k = 0;                                ///< 0 before the first proposal.
  double last_ratio = 0;   ///< PI: the last error over its tolerance; 0 if of no use.
  double dissipation = 0;  ///< The last physical dissipation, if it was measured.
  bool opening = true;     ///< PI: no step has yet been limited by its error.
};

/// An attempt, as the step size formulas see it.
struct Evidence {
  double k;
  double wanted;  ///< The proposal; a stop time may have made `k` shorter.
  double ratio;   ///< What was measured over what is allowed.
  int order;      ///< The power of k in `ratio`.
  bool first;     ///< No earlier step vouches for the scale of `k`.
  bool retried;
};

/// Each leaves in `pace` what to remember if the step is accepted.
Verdict judge_pi(const Evidence &evidence, Pace &pace);
Verdict judge_lte(const Evidence &evidence);
Verdict judge_dissipation(const Evidence &evidence);

}  // namespace dln::time
