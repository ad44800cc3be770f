#include "mesh/grid.hpp"

#include <array>

#include "mesh/build.hpp"
#include "mesh/limits.hpp"

namespace dln::mesh {
namespace {

using Triple = std::array<Index, 3>;

template <class Visit>
void for_each_position(const Triple &counts, const Visit &visit) {
  for (Index k = 0; k < counts[2]; ++k) {
    for (Index j = 0; j < counts[1]; ++j) {
      for (Index i = 0; i < counts[0]; ++i) visit(Triple{i, j, k});
    }
  }
}

double coordinate(const Axis &axis, Index i) {
  if (i == axis.intervals) return axis.high;
  return axis.low + (axis.high - axis.low) * i / static_cast<double>(axis.intervals);
}

/// Kuhn's cut: each order of the axes is a path through the brick, and each path is a cell. Its
/// first side lies in the plane where the last step starts, its last where the first step ends.
void cut_brick(const Triple &brick, const Triple &bricks, const Triple &strides, RawMesh &raw) {
  const int d = raw.dimension;
  const auto add_facet = [&](const Index *vertices, std::int32_t tag) {
    raw.facets.insert(raw.facets.end(), vertices, vertices + d);
    raw.tags.push_back(tag);
  };
  constexpr int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
  for (int n = 0; n < (d == 2 ? 2 : 6); ++n) {
    Index path[4] = {brick[0] * strides[0] + brick[1] * strides[1] + brick[2] * strides[2]};
    for (int step = 0; step < d; ++step) path[step + 1] = path[step] + strides[orders[n][step]];
    raw.cells.insert(raw.cells.end(), path, path + d + 1);

    const int first = orders[n][0], last = orders[n][d - 1];
    if (brick[last] == 0) add_facet(path, 2 * last + 1);
    if (brick[first] == bricks[first] - 1) add_facet(path + 1, 2 * first + 2);
  }
}

}  // namespace

Mesh make_grid(const std::vector<Axis> &axes) {
  RawMesh raw;
  const int d = raw.dimension = axes.size() == 2 ? 2 : 3;
  double cell_count = d == 2 ? 2 : 6;  // An integer could overflow.
  for (const Axis &axis : axes) cell_count *= static_cast<double>(axis.intervals);
  if (cell_count > static_cast<double>(max_cells(d))) {
    fail(Fault::limit, "the grid would have ", cell_count, " cells, and the limit is ",
         max_cells(d), "; use a coarser one, and refine it on several ranks");
  }

  Triple bricks{1, 1, 1}, points{1, 1, 1};
  for (int k = 0; k < d; ++k) {
    bricks[k] = static_cast<Index>(axes[k].intervals);
    points[k] = bricks[k] + 1;
  }
  raw.points.reserve(points[0] * points[1] * points[2] * d);
  for_each_position(points, [&](const Triple &at) {
    for (int k = 0; k < d; ++k) raw.points.push_back(coordinate(axes[k], at[k]));
  });

  const Triple strides{1, points[0], points[0] * points[1]};
  raw.cells.reserve(static_cast<std::size_t>(cell_count) * (d + 1));
  for_each_position(bricks, [&](const Triple &at) { cut_brick(at, bricks, strides, raw); });
  raw.names = {{1, "left"}, {2, "right"}, {3, "bottom"}, {4, "top"}, {5, "back"}, {6, "front"}};
  return build_mesh(std::move(raw));
}

}  // namespace dln::mesh
