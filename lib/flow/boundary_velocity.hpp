#pragma once

#include "base/work.hpp"
#include "flow/boundary.hpp"

namespace dln::flow {

/// The given velocity at the fixed nodes.
///
/// A closed domain admits no net flux. One that interpolation explains is removed by scaling the
/// normal velocities; a greater one is an error.
class BoundaryVelocity {
 public:
  BoundaryVelocity(const Definition &definition, const fem::Space &space,
                   const solve::Constraints &constraints, Work &work);

  /// Fixed nodes x stride, valid until the next call. Collective.
  const Vector &at(double t);

  const NodeSet fixed;

 private:
  /// One of a condition's points, and its part in the value of a node.
  struct Source {
    Index position;
    Index slot;
    double share;
  };
  /// The flux through a facet is a sum over its nodes, or less exactly over its vertices.
  struct FacetFlux {
    std::array<Index, 6> positions;
    std::array<fem::Triple, 6> quadratic;
    std::array<fem::Triple, 6> linear;
    double area;
  };
  struct Plan {
    int condition;
    std::vector<Source> sources;
    std::vector<FacetFlux> facets;
  };
  /// Outwards, its error of interpolation, and the integral of the speed.
  using FluxSums = std::array<double, 3>;

  void make_plans();
  FacetFlux flux_weights(const Condition &condition, const mesh::Facet &facet) const;
  void add_fluxes(const Plan &plan, FluxSums &sums) const;
  void balance(double t, FluxSums sums);

  const Definition &definition_;
  const fem::Space &space_;
  Work &work_;
  bool closed_;
  std::vector<fem::Triple> flux_normals_;  ///< For each fixed node.

  std::vector<Plan> plans_;
  std::int64_t planned_revision_ = -1;
  std::int64_t steady_revision_ = -1;  ///< Of the values, if they hold for all times.
  std::vector<double> evaluated_, on_host_;
  Vector values_;
};

}  // namespace dln::flow
