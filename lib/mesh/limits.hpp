#pragma once

#include <cstdint>
#include <limits>

#include "base/error.hpp"
#include "base/types.hpp"
#include "mesh/simplex.hpp"

namespace dln::mesh {

/// The most cells on one rank, and so in a mesh that is read or built whole.
constexpr std::int64_t max_cells(int dimension) {
  return dimension == 2 ? 50'000'000 : 17'000'000;
}

constexpr std::int64_t max_points = 200'000'000;
constexpr std::int64_t max_elements = 200'000'000;  ///< Cells and facets, repeats included.
constexpr std::uint64_t max_file_bytes = std::uint64_t{16} << 30;
constexpr Key max_vertex_key = std::numeric_limits<Index>::max() - 1;

/// Fourth powers of lengths, which squared areas are, must neither overflow nor vanish.
constexpr double max_coordinate = 1e50;

/// Whether an Index can count the entries of the node-to-node and divergence matrices, even if no
/// two cells share one.
constexpr bool matrices_fit(int dimension) {
  const std::int64_t rows = max_cells(dimension) * node_count_of(dimension);
  return rows * node_count_of(dimension) <= std::numeric_limits<Index>::max() &&
         rows * (dimension + 1) * dimension <= std::numeric_limits<Index>::max();
}
static_assert(matrices_fit(2) && matrices_fit(3));

inline void require_at_most(const char *things, std::int64_t count, std::int64_t limit) {
  if (count > limit) {
    fail(Fault::limit, "the mesh has ", count, " ", things, ", and the limit is ", limit,
         "; use a coarser mesh, or give each of several ranks its own part");
  }
}

}  // namespace dln::mesh
