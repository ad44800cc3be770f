#pragma once

#include <cstdint>
#include <vector>

#include "mesh/mesh.hpp"

namespace dln::mesh {

/// One direction of a grid: low < high, and at least one interval.
struct Axis {
  double low;
  double high;
  std::int64_t intervals;
};

/// A rectangle (two axes) or a box (three). Every brick is cut alike, around the diagonal from its
/// lowest corner to its highest, so opposite boundaries match. Vertices are numbered x first.
Mesh make_grid(const std::vector<Axis> &axes);

}  // namespace dln::mesh
