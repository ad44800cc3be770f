#pragma once

// Local numbering of second-order simplices, which is VTK's. Kernels use it too.

#if defined(__CUDACC__) || defined(__HIPCC__)
#define DLN_ANYWHERE __host__ __device__
#else
#define DLN_ANYWHERE
#endif

namespace dln::mesh {

DLN_ANYWHERE constexpr int edge_count_of(int dimension) {
  return dimension * (dimension + 1) / 2;
}

DLN_ANYWHERE constexpr int node_count_of(int dimension) {
  return dimension + 1 + edge_count_of(dimension);
}

/// End 0 or 1 of an edge, whose node is number dimension + 1 + edge. A segment's and a triangle's
/// edges are the first of a tetrahedron's.
DLN_ANYWHERE constexpr int edge_end(int edge, int end) {
  constexpr int ends[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
  return ends[edge][end];
}

/// Node `i` of the side opposite vertex `side`. The side is itself a second-order simplex, and
/// its right-handed normal points out of the cell.
DLN_ANYWHERE constexpr int facet_node(int dimension, int side, int i) {
  constexpr int of_triangle[3][3] = {{1, 2, 4}, {2, 0, 5}, {0, 1, 3}};
  constexpr int of_tetrahedron[4][6] = {
      {1, 2, 3, 5, 9, 8}, {0, 3, 2, 7, 9, 6}, {0, 1, 3, 4, 8, 7}, {0, 2, 1, 6, 5, 4}};
  return dimension == 2 ? of_triangle[side][i] : of_tetrahedron[side][i];
}

}  // namespace dln::mesh
