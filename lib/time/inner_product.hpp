#pragma once

#include "base/types.hpp"

namespace dln::time {

/// (a, b) from norms alone, given norm(x, y) = |x a + y b|. Scaling a and b to the same length
/// first keeps the shorter one from drowning in rounding.
inline double inner_product(FunctionRef<double(double, double)> norm) {
  const double a = norm(1, 0);
  const double b = norm(0, 1);
  if (a == 0 || b == 0) return 0;
  const double sum = norm(1 / a, 1 / b);
  const double difference = norm(1 / a, -1 / b);
  return a * b * (sum - difference) * (sum + difference) / 4;
}

}  // namespace dln::time
