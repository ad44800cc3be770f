#pragma once

namespace dln::fem {

/// A symmetric rule on a simplex, with positive weights that sum to 1. Kernels copy it.
struct Rule {
  static constexpr int max_points = 14;
  int count = 0;
  double weights[max_points] = {};
  double points[max_points][4] = {};  ///< Barycentric.
};

/// The smallest rule here that is exact to `degree`. Segments reach degree 7, triangles 6 and
/// tetrahedra 5; beyond that it is the best there is.
Rule rule_for(int dimension, int degree);

}  // namespace dln::fem
