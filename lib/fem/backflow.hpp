#pragma once

#include "fem/space.hpp"

namespace dln::fem {

/// The term -(min(w . n, 0) u, v) / 2 on outflow boundaries, which keeps inflow from adding energy.
class Backflow {
 public:
  /// `facets` are positions in Mesh::facets.
  Backflow(const Space &space, const std::vector<Index> &facets);

  /// Adds `factor` times the term to a matrix on Space::node_to_node.
  void add(double factor, Span<const double> w, Vector &matrix) const;

 private:
  const Space &space_;
  int points_ = 0;       ///< On each facet.
  Array<Index> nodes_;   ///< Facets x their nodes.
  Vector shapes_;        ///< Points x facet nodes, the same on every facet.
  Vector area_normals_;  ///< Facets x points x dimension.
  Schedule schedule_;
};

}  // namespace dln::fem
