#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "mesh/mesh.hpp"

namespace dln::mesh {

/// Points, cells and tagged facets as a file or a host gives them. Every index names a point.
struct RawMesh {
  int dimension = 0;
  int order = 1;

  std::vector<double> points;  ///< Points x dimension.
  std::vector<Index> cells;    ///< Cells x points_per_cell(), in either orientation.

  /// Each cell's number in its file, for messages. Empty if the cells come from no file.
  std::vector<std::int64_t> cell_numbers;

  std::vector<Index> facets;       ///< Tags x dimension vertices. A facet may occur several times.
  std::vector<std::int32_t> tags;  ///< Zero is no tag.
  std::map<std::int32_t, std::string> names;

  /// Whether to pass over a facet that is the side of no cell, or to refuse it.
  bool allow_stray_facets = false;

  /// Whether the points may have been printed with few digits.
  bool may_be_rounded = true;

  int points_per_cell() const { return order == 1 ? dimension + 1 : node_count_of(dimension); }
  std::int64_t point_count() const { return static_cast<std::int64_t>(points.size()) / dimension; }
  std::int64_t cell_count() const {
    return static_cast<std::int64_t>(cells.size()) / points_per_cell();
  }

  /// "cell 7", by the number that the user knows.
  std::string name_of_cell(Index cell) const;
};

/// Drops unused points, orients the cells, puts a node on each edge and finds the boundary. Cells
/// and vertices keep their order. Throws Fault::mesh for a mesh that no flow can be solved on.
Mesh build_mesh(RawMesh raw);

}  // namespace dln::mesh
