#pragma once

#include "base/pack.hpp"

namespace dln {

constexpr Cost sparse_row_cost{30};

template <int Width, class Real>
void multiply_packs(const Graph &graph, const Array<Real> &matrix, Real factor, View<const Real> x,
                    Real keep, View<Real> y) {
  using Item = Pack<Real, Width>;
  const GraphView rows(graph);
  const auto values = view(matrix);
  for_each(
      matrix.execution(), "dln::multiply", graph.rows(), sparse_row_cost, DLN_LAMBDA(Index row) {
        Item result = factor * row_product<Item>(rows, values, row, x);
        if (keep != 0) result += keep * Item::load(y, row);
        result.store(y, row);
      });
}

/// y = factor * A x + keep * y, for 1, 2 or 4 interleaved vectors in one pass over the matrix.
template <class Real>
void multiply_interleaved(const Graph &graph, const Array<Real> &matrix, int width, Real factor,
                          Span<const Real> x, Real keep, Span<Real> y) {
  const auto kernel = width == 1   ? multiply_packs<1, Real>
                      : width == 2 ? multiply_packs<2, Real>
                                   : multiply_packs<4, Real>;
  kernel(graph, matrix, factor, view(x), keep, view(y));
}

}  // namespace dln
