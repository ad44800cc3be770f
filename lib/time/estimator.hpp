#pragma once

#include <array>

#include "time/history.hpp"

namespace dln::time {

/// The local error of a step is the sum of weights[i] times level i, newest first.
struct Estimator {
  std::array<double, kept_levels> weights{};
  int order = 2;  ///< The power of k that it falls with.
};

/// For the step steps[0], whose result is the newest of `levels` levels, at least 3. With only 3,
/// or for a damped step, it gives the error of backward Euler, which bounds that of DLN.
Estimator make_estimator(const Steps &steps, int levels);

}  // namespace dln::time
