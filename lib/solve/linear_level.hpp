#pragma once

#include <array>
#include <vector>

#include "base/graph.hpp"

namespace dln::solve {

/// The piecewise linear functions: the pressure's space, and the velocity's coarse level. The
/// matrices are this rank's partial sums.
struct LinearLevel {
  const Graph *graph;
  std::vector<double> mass;
  std::vector<double> stiffness;
  std::vector<double> volumes;  ///< Row sums of the mass.
  std::vector<bool> open;       ///< Vertices on an open boundary.

  /// For each velocity node, the two vertices whose mean gives a linear function there.
  std::vector<std::array<Index, 2>> parents;
};

}  // namespace dln::solve
