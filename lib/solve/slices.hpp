#pragma once

#include <algorithm>

#include "base/pack.hpp"
#include "solve/sliced_matrix.hpp"

namespace dln::solve {

constexpr int slice_rows = SlicedMatrix::slice_rows;
constexpr Cost slice_cost{30 * slice_rows};

/// An entry has EntryWidth numbers and an item of `x` has ItemWidth; a single number multiplies
/// every lane.
template <int EntryWidth, int ItemWidth, class Finish>
struct SliceProduct {
  using Sum = Pack<float, std::max(EntryWidth, ItemWidth)>;

  DLN_INLINE Sum term(std::size_t entry) const {
    const Index column = columns(entry);
    if constexpr (EntryWidth == 1) {
      return values(entry) * Sum::load(x, column);
    } else if constexpr (ItemWidth == 1) {
      return x(column) * Sum::load(values, entry);
    } else {
      return Sum::load(values, entry) * Sum::load(x, column);
    }
  }

  DLN_INLINE void operator()(Index slice) const {
    Sum sums[slice_rows];
    for (std::size_t entry = starts(slice), end = starts(slice + 1); entry < end;
         entry += slice_rows) {
      read_ahead(columns, entry);
      read_ahead(values, entry * EntryWidth);
      for (int i = 0; i < slice_rows; ++i) sums[i] += term(entry + i);
    }
    DLN_UNROLL
    for (int i = 0; i < slice_rows; ++i) {
      const Index row = rows(slice * slice_rows + i);
      if (row >= 0) finish(row, sums[i]);
    }
  }

  View<const Index> rows, starts, columns;
  View<const float> values, x;
  Finish finish;
};

/// Calls finish(row, product) with each row's product with `x`.
template <int EntryWidth, int ItemWidth, class Finish>
void for_each_product(const char *label, const SlicedMatrix &matrix, View<const float> x,
                      const Finish &finish) {
  for_each(matrix.values.execution(), label, matrix.slices(), slice_cost,
           SliceProduct<EntryWidth, ItemWidth, Finish>{view(matrix.rows), view(matrix.starts),
                                                       view(matrix.columns), view(matrix.values), x,
                                                       finish});
}

}  // namespace dln::solve
