#include "flow/boundary.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/sharing.hpp"

namespace dln::flow {
namespace {

using fem::Triple;
using Tensor = std::array<Triple, 3>;

Triple unit(const Triple &vector) {
  Triple result{};
  fem::add_scaled(result, 1 / std::sqrt(fem::dot(vector, vector)), vector);
  return result;
}

/// The leading eigenvector of a semidefinite tensor, whose share of it is then removed.
std::pair<double, Triple> take_leading(Tensor &tensor) {
  const auto times = [&](const Triple &v) {
    return Triple{fem::dot(tensor[0], v), fem::dot(tensor[1], v), fem::dot(tensor[2], v)};
  };
  Triple direction = *std::max_element(
      tensor.begin(), tensor.end(),
      [](const Triple &a, const Triple &b) { return fem::dot(a, a) < fem::dot(b, b); });
  if (fem::dot(direction, direction) < 1e-20) return {0, {}};
  for (int iteration = 0; iteration < 50; ++iteration) direction = unit(times(direction));
  const double value = fem::dot(direction, times(direction));
  for (int a = 0; a < 3; ++a) fem::add_scaled(tensor[a], -value * direction[a], direction);
  return {value, direction};
}

/// The directions in which the flow may not move at a slip node. `spread` sums n n^T over the
/// facets there, and `flux_normal` is the direction that lets no volume through.
std::vector<Triple> blocked_directions(Tensor spread, const Triple &flux_normal) {
  constexpr double corner_share = 0.1325;  // tan^2 of half of 40 degrees.
  const auto [leading, first] = take_leading(spread);
  std::vector<Triple> blocked{first};
  while (blocked.size() < 3) {
    const auto [value, direction] = take_leading(spread);
    if (value <= corner_share * leading) break;
    blocked.push_back(direction);
  }
  // The two sides of a thin plate cancel in the flux normal.
  const double along = fem::dot(flux_normal, first);
  if (blocked.size() == 1 && along * along > 0.8 * fem::dot(flux_normal, flux_normal))
    blocked[0] = unit(flux_normal);
  return blocked;
}

/// For each node: the sum of n n^T (9 numbers), and the facets' area normals (3).
std::vector<double> slip_geometry(const fem::Space &space, const std::vector<Index> &facets) {
  std::vector<double> sums(std::size_t{12} * space.nodes());
  for (const Index facet : facets) {
    Triple area_normal{};
    for (const fem::SurfacePoint &point : surface_points(space, space.mesh->facets[facet])) {
      fem::add_scaled(area_normal, point.area, point.normal);
    }
    const Triple normal = unit(area_normal);
    for_facet_nodes(space, facet, [&](std::size_t node) {
      for (int i = 0; i < 9; ++i) sums[12 * node + i] += normal[i / 3] * normal[i % 3];
      for (int a = 0; a < 3; ++a) sums[12 * node + 9 + a] += area_normal[a];
    });
  }
  sum_shared(space.execution, *space.node_halo, sums, 12);
  return sums;
}

void add_slip(const fem::Space &space, const std::vector<Index> &facets,
              solve::Constraints &constraints) {
  const std::vector<bool> slips = nodes_touching(space, facets);
  const std::vector<double> geometry = slip_geometry(space, facets),
                            flux_normals = nodal_normals(space, facets);
  for (const std::size_t node : positions_of(slips)) {
    if (constraints.fixed[node]) continue;
    const double *sums = &geometry[12 * node];
    // A vertex's shape function has no net weight on a triangle, so it takes the facets' normal.
    const auto [first, second] = space.numbering.parents[node];
    const double *normal =
        space.dimension == 3 && first == second ? sums + 9 : &flux_normals[3 * node];
    const auto triple = [](const double *values) {
      return Triple{values[0], values[1], values[2]};
    };
    const auto blocked =
        blocked_directions({triple(sums), triple(sums + 3), triple(sums + 6)}, triple(normal));
    if (count_of(blocked) >= space.dimension) {
      constraints.fixed[node] = true;
      continue;
    }
    constraints.slip_nodes.push_back(static_cast<Index>(node));
    for (int b = 0; b < space.dimension; ++b) {
      std::array<double, 4> column{};
      column[b] = 1;
      for (const Triple &direction : blocked) {
        for (int a = 0; a < 3; ++a) column[a] -= direction[a] * direction[b];
      }
      constraints.projectors.insert(constraints.projectors.end(), column.begin(),
                                    column.begin() + space.stride);
    }
  }
}

/// The Laplacian's natural condition is du/dn = 0, which is free of shear on a flat wall alone.
void add_shear(const fem::Space &space, const std::vector<Index> &facets,
               solve::Constraints &constraints) {
  const int dimension = space.dimension, nodes = fem::facet_node_count(space);
  std::map<Index, std::map<Index, Tensor>> rows;
  for (const Index position : facets) {
    const mesh::Facet &facet = space.mesh->facets[position];
    const auto node = [&](int i) {
      return space.numbering.node_of_point[space.mesh->node_of(facet, i)];
    };
    const auto points = surface_points(space, facet);
    for (int pair = 0; pair < nodes * nodes; ++pair) {
      const int i = pair / nodes, j = pair % nodes;
      Tensor &block = rows[node(i)][node(j)];
      for (const fem::SurfacePoint &point : points) {
        for (int b = 0; b < dimension; ++b) {
          fem::add_scaled(block[b], point.area * point.facet_values[i],
                          point.transposed_stress(mesh::facet_node(dimension, facet.side, j), b));
        }
      }
    }
  }
  for (const Index node : constraints.slip_nodes) {
    for (const auto &[column, block] : rows[node]) {
      constraints.shear_graph.columns.push_back(column);
      for (int entry = 0; entry < dimension * space.stride; ++entry) {
        const int a = entry % space.stride;
        constraints.shear.push_back(a < dimension ? block[entry / space.stride][a] : 0);
      }
    }
    constraints.shear_graph.close_row();
  }
}

}  // namespace

NodeSet::NodeSet(const fem::Space &space, const std::vector<bool> &members)
    : nodes(positions_of(members)),
      slot_of_node(members.size(), -1),
      on_device(space.execution, "dln::flow::node_set", nodes) {
  for (const Index node : nodes) {
    slot_of_node[node] = count_of(keys);
    keys.push_back(space.numbering.node_keys[node]);
  }
  halo = space.execution.ranks().make_halo(keys);
}

std::vector<Index> facets_with_role(const Definition &definition, Role role) {
  std::vector<Index> facets;
  for (Index facet = 0; facet < count_of(definition.mesh->facets); ++facet) {
    if (definition.role_of(facet) == role) facets.push_back(facet);
  }
  return facets;
}

std::vector<bool> nodes_touching(const fem::Space &space, const std::vector<Index> &facets) {
  std::vector<bool> touching(space.nodes());
  for (const Index facet : facets)
    for_facet_nodes(space, facet, [&](Index node) { touching[node] = true; });
  return flagged_anywhere(space.execution, *space.node_halo, touching);
}

std::vector<double> nodal_normals(const fem::Space &space, const std::vector<Index> &facets) {
  std::vector<double> normals(std::size_t{3} * space.nodes());
  for (const Index facet : facets) {
    for (const fem::SurfacePoint &point : surface_points(space, space.mesh->facets[facet])) {
      const double *value = point.facet_values.data();
      for_facet_nodes(space, facet, [&](std::size_t node) {
        for (int a = 0; a < 3; ++a) normals[3 * node + a] += point.area * *value * point.normal[a];
        ++value;
      });
    }
  }
  sum_shared(space.execution, *space.node_halo, normals, 3);
  return normals;
}

solve::Constraints find_constraints(const Definition &definition, const fem::Space &space) {
  const Communicator &ranks = space.execution.ranks();
  solve::Constraints constraints;
  constraints.fixed = nodes_touching(space, facets_with_role(definition, Role::fixed));
  constraints.closed = !ranks.any(!facets_with_role(definition, Role::open).empty());
  const std::vector<Index> slip_facets = facets_with_role(definition, Role::slip);
  if (ranks.any(!slip_facets.empty())) {
    add_slip(space, slip_facets, constraints);
    add_shear(space, slip_facets, constraints);
  }
  return constraints;
}

}  // namespace dln::flow
