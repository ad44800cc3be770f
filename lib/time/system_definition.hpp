#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace dln::time {

/// A host's own equations. Its callbacks report failure by throwing. Only the sizes are fixed
/// while a stepper exists.
struct SystemDefinition {
  /// The dense solver keeps three matrices, each of 128 MB at this size.
  static constexpr std::int64_t most_dense_unknowns = 4096;

  std::int64_t size = 0;         ///< On this rank.
  std::int64_t offset = 0;       ///< The sizes of the ranks before it.
  std::int64_t global_size = 0;  ///< On all ranks.

  /// At most one of `backward_euler` and `rhs` is set.
  std::function<void(double t, double k, const double *y_old, double *y)> backward_euler;
  std::function<void(double t, const double *y, double *f)> rhs;
  std::function<void(double t, const double *y, double *jacobian)> jacobian;
  std::function<double(const double *y)> norm;
  std::vector<double> mass;   ///< Column by column; empty for the identity.
  std::int64_t revision = 0;  ///< Counts changes of `mass`.
};

}  // namespace dln::time
