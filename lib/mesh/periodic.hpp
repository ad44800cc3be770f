#pragma once

#include <vector>

#include "base/communicator.hpp"
#include "mesh/mesh.hpp"

namespace dln::mesh {

/// Which nodes count as one. Joined nodes share the least of their keys.
struct Joining {
  explicit Joining(const Mesh &mesh) : keys(node_keys(mesh)), joined_facets(mesh.facets.size()) {}
  std::vector<Key> keys;
  std::vector<bool> joined_facets;
};

/// Joins two boundaries that match under a translation. Collective; if it throws, it does so on
/// every rank and `joining` is unchanged.
void join_boundaries(const Mesh &mesh, const Communicator &ranks, const std::string &boundary,
                     const std::string &partner, Joining &joining);

/// Likewise for the facets that the mesh's periodic_shifts carry onto each other.
void join_by_file(const Mesh &mesh, const Communicator &ranks, Joining &joining);

}  // namespace dln::mesh
