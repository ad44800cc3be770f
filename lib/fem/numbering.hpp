#pragma once

#include <array>
#include <vector>

#include "mesh/mesh.hpp"

namespace dln::fem {

/// The order of unknowns and cells inside the solver. It is banded, for the cache and for
/// incomplete factorisation, and gives the mesh's joined points one number.
///
/// "Point" means a node of the mesh, "node" a velocity unknown, and "vertex" a pressure unknown.
struct Numbering {
  /// Points with equal `keys` are joined.
  Numbering(const mesh::Mesh &mesh, const std::vector<Key> &keys);

  Index nodes() const { return count_of(node_keys); }
  Index vertices() const { return count_of(vertex_keys); }
  Index cells() const { return count_of(mesh_cells); }

  std::vector<Index> node_of_point;
  std::vector<Index> vertex_of_point;  ///< For the mesh's vertices.
  std::vector<Index> point_of_node;
  std::vector<Key> node_keys;
  std::vector<Key> vertex_keys;
  std::vector<Index> mesh_cells;  ///< The mesh's number of each cell.

  /// The two vertices whose mean gives a linear field at each node.
  std::vector<std::array<Index, 2>> parents;
};

}  // namespace dln::fem
