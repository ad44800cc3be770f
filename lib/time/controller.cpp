#include "time/controller.hpp"

#include <algorithm>
#include <cmath>

namespace dln::time {
namespace {

// A first step may be wrong by many decades, since nothing tells the unit of time.
double hardest_cut(const Evidence &evidence) {
  return evidence.first ? 0.01 : 0.2;
}

// A step that a stop time cut short need not grow back bit by bit.
double scaled(const Evidence &evidence, double factor, double most_growth) {
  const double longest = std::max(most_growth * evidence.k, evidence.wanted);
  return std::min(std::max(factor, hardest_cut(evidence)) * evidence.k, longest);
}

}  // namespace

// Any change of step sets the stiff components of a one-leg method ringing, and the estimate hears
// it. Brisk control feeds that back, so the gains are low and the aim leaves room.
Verdict judge_pi(const Evidence &evidence, Pace &pace) {
  constexpr double aim = 0.25;
  constexpr double integral_gain = 0.3 / 3;
  constexpr double proportional_gain = 0.1 / 3;
  constexpr double fade = 0.7;  // Ringing passes through zero, so follow its envelope.
  constexpr double most_growth = 2;
  constexpr double opening_growth = 10;

  double ratio = std::max(evidence.ratio, 1e-12);
  double factor = std::pow(aim / ratio, 1.0 / evidence.order);
  if (ratio > 1) return {false, scaled(evidence, factor, 1)};

  const bool comparable = evidence.order == 3 && evidence.k > 0.49 * evidence.wanted;
  pace.opening = pace.opening && (factor > most_growth || !comparable);
  if (comparable && !pace.opening && pace.last_ratio > 0) {
    ratio = std::max(ratio, fade * pace.last_ratio);
    factor =
        std::pow(aim / ratio, integral_gain) * std::pow(pace.last_ratio / ratio, proportional_gain);
    // Go on from the proposal, not from what a stop time left of it, as far as the error allows.
    factor *= std::clamp(std::cbrt(aim / ratio), 1.0, std::max(1.0, evidence.wanted / evidence.k));
  }
  pace.last_ratio = comparable ? ratio : 0;
  const double growth = pace.opening ? opening_growth : most_growth;
  return {true, scaled(evidence, factor, evidence.retried ? 1 : growth)};
}

Verdict judge_lte(const Evidence &evidence) {
  constexpr double safety = 0.95;
  constexpr double most_growth = 1.5;
  const double factor = safety * std::pow(evidence.ratio, -1.0 / evidence.order);
  return {evidence.ratio < 1, scaled(evidence, factor, most_growth)};
}

Verdict judge_dissipation(const Evidence &evidence) {
  if (evidence.ratio < 1) return {true, scaled(evidence, never, 2)};
  return {false, evidence.k / 2};
}

}  // namespace dln::time
