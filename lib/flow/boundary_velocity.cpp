#include "flow/boundary_velocity.hpp"

#include <algorithm>
#include <cmath>

#include "base/sharing.hpp"

namespace dln::flow {
namespace {

fem::Triple triple_at(const std::vector<double> &values, std::size_t item, int stride,
                      int dimension) {
  fem::Triple triple{};
  std::copy_n(&values[item * stride], dimension, triple.begin());
  return triple;
}

}  // namespace

BoundaryVelocity::BoundaryVelocity(const Definition &definition, const fem::Space &space,
                                   const solve::Constraints &constraints, Work &work)
    : fixed(space, constraints.fixed),
      definition_(definition),
      space_(space),
      work_(work),
      closed_(constraints.closed),
      on_host_(fixed.nodes.size() * space.stride),
      values_(space.execution, "dln::flow::boundary_velocity", on_host_) {
  if (!closed_) return;
  std::vector<Index> facets = facets_with_role(definition, Role::fixed);
  for (const Index facet : facets_with_role(definition, Role::slip)) facets.push_back(facet);
  const std::vector<double> normals = nodal_normals(space, facets);
  for (const Index node : fixed.nodes) {
    // A vertex's shape function has no net weight on a triangle, so this would be rounding.
    const bool weightless = space.dimension == 3 &&
                            space.numbering.parents[node][0] == space.numbering.parents[node][1];
    flux_normals_.push_back(weightless ? fem::Triple{} : triple_at(normals, node, 3, 3));
  }
}

BoundaryVelocity::FacetFlux BoundaryVelocity::flux_weights(const Condition &condition,
                                                           const mesh::Facet &facet) const {
  FacetFlux flux{};
  const auto points = surface_points(space_, facet);
  for (int i = 0; i < fem::facet_node_count(space_); ++i) {
    flux.positions[i] = condition.position_of(space_.mesh->node_of(facet, i));
    for (const fem::SurfacePoint &point : points) {
      fem::add_scaled(flux.quadratic[i], point.area * point.facet_values[i], point.normal);
      if (i == 0) flux.area += point.area;
      if (i >= space_.dimension) continue;
      fem::add_scaled(flux.linear[i],
                      point.area * point.lambda[mesh::facet_node(space_.dimension, facet.side, i)],
                      point.normal);
    }
  }
  return flux;
}

void BoundaryVelocity::make_plans() {
  const std::vector<Condition> &conditions = definition_.conditions;
  std::vector<std::vector<Index>> facets_of(conditions.size());
  std::vector<Index> walls;
  for (const Index facet : facets_with_role(definition_, Role::fixed)) {
    const int condition = definition_.condition_of_facet[facet];
    (conditions[condition].kind == Kind::wall ? walls : facets_of[condition]).push_back(facet);
  }

  // Walls claim their nodes first, and then the velocities from last to first.
  std::vector<bool> claimed = nodes_touching(space_, walls);
  plans_.clear();
  for (int index = count_of(conditions) - 1; index >= 0; --index) {
    const Condition &condition = conditions[index];
    if (condition.kind != Kind::velocity) continue;
    Plan plan{index, {}, {}};
    std::vector<double> sources_of_slot(fixed.nodes.size());
    for (const Index point : mesh::nodes_on(*space_.mesh, facets_of[index])) {
      const Index node = space_.numbering.node_of_point[point];
      if (claimed[node]) continue;
      plan.sources.push_back({condition.position_of(point), fixed.slot_of_node[node], 0});
      ++sources_of_slot[fixed.slot_of_node[node]];
    }
    sum_shared(space_.execution, *fixed.halo, sources_of_slot, 1);
    for (Source &source : plan.sources) source.share = 1 / sources_of_slot[source.slot];
    for (Index slot = 0; slot < fixed.size(); ++slot) {
      if (sources_of_slot[slot] > 0) claimed[fixed.nodes[slot]] = true;
    }
    for (const Index facet : facets_of[index]) {
      if (closed_) plan.facets.push_back(flux_weights(condition, space_.mesh->facets[facet]));
    }
    plans_.push_back(std::move(plan));
  }
  steady_revision_ = -1;
}

void BoundaryVelocity::add_fluxes(const Plan &plan, FluxSums &sums) const {
  const int nodes = fem::facet_node_count(space_);
  for (const FacetFlux &facet : plan.facets) {
    double quadratic = 0, linear = 0;
    for (int i = 0; i < nodes; ++i) {
      const fem::Triple velocity =
          triple_at(evaluated_, facet.positions[i], space_.dimension, space_.dimension);
      quadratic += fem::dot(velocity, facet.quadratic[i]);
      linear += fem::dot(velocity, facet.linear[i]);
      sums[2] += facet.area / nodes * std::sqrt(fem::dot(velocity, velocity));
    }
    sums[0] += quadratic;
    sums[1] += std::abs(quadratic - linear);
  }
}

void BoundaryVelocity::balance(double t, FluxSums sums) {
  // The test is on the host's own data. The rule for corners may since have changed the flux.
  const auto flux_at = [&](Index slot) {
    return fem::dot(flux_normals_[slot],
                    triple_at(on_host_, slot, space_.stride, space_.dimension));
  };
  double totals[] = {sums[0], sums[1], sums[2], 0, 0};
  auto &[given, interpolation, speed, net, gross] = totals;
  for (Index slot = 0; slot < fixed.size(); ++slot) {
    net += flux_at(slot);
    gross += std::abs(flux_at(slot));
  }
  space_.execution.ranks().sum(totals, std::size(totals));
  constexpr double typing_error = 1e-4;
  if (std::abs(given) > interpolation + typing_error * speed) {
    fail(Fault::argument, "at t = ", t, " the boundary velocities carry a net flux of ",
         std::abs(given), given < 0 ? " into" : " out of",
         " a closed domain, which an incompressible flow cannot have; balance inflow and outflow, "
         "or make a boundary an outflow");
  }
  for (Index slot = 0; slot < fixed.size() && net != 0; ++slot) {
    const fem::Triple &normal = flux_normals_[slot];
    const double removed = net / gross * std::abs(flux_at(slot));
    for (int a = 0; a < space_.dimension && removed != 0; ++a) {
      on_host_[slot * space_.stride + a] -= removed * normal[a] / fem::dot(normal, normal);
    }
  }
}

const Vector &BoundaryVelocity::at(double t) {
  if (planned_revision_ != definition_.layout_revision) {
    space_.execution.ranks().agree_throughout([&] { make_plans(); });
    planned_revision_ = definition_.layout_revision;
  }
  if (steady_revision_ == definition_.velocity_revision) return values_;

  std::fill(on_host_.begin(), on_host_.end(), 0);
  FluxSums sums{};
  bool steady = true;
  space_.execution.ranks().agree([&] {
    const PhaseTimer timer(work_, Phase::callbacks);
    for (const Plan &plan : plans_) {
      const Condition &condition = definition_.conditions[plan.condition];
      steady = steady && !condition.function;
      condition.evaluate(t, space_.dimension, evaluated_);
      add_fluxes(plan, sums);
      for (const Source &source : plan.sources) {
        for (int a = 0; a < space_.dimension; ++a) {
          on_host_[source.slot * space_.stride + a] +=
              source.share * evaluated_[source.position * space_.dimension + a];
        }
      }
    }
  });
  if (closed_) balance(t, sums);
  values_.read_from(on_host_.data());
  fixed.halo->sum(values_.data(), space_.stride);
  if (steady) steady_revision_ = definition_.velocity_revision;
  return values_;
}

}  // namespace dln::flow
