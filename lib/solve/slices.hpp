#pragma once

#include <algorithm>

#include "base/pack.hpp"
#include "solve/sliced_matrix.hpp"

namespace dln::solve {

constexpr int slice_rows = SlicedMatrix::slice_rows;
constexpr Cost slice_cost{30 * slice_rows};

/// What a kernel sees of a SlicedMatrix.
class Slices {
 public:
  explicit Slices(const SlicedMatrix &matrix)
      : rows_(view(matrix.rows)),
        starts_(view(matrix.starts)),
        columns_(view(matrix.columns)),
        values_(view(matrix.values)) {}

  /// Adds each row's product with `x` to its sum. An entry has EntryWidth numbers and an item of
  /// `x` has ItemWidth; a single number multiplies every lane.
  template <int EntryWidth, int ItemWidth, class Sum>
  DLN_INLINE void add_products(Index slice, const View<const float> &x, Sum *sums) const {
    for (std::size_t entry = starts_(slice), end = starts_(slice + 1); entry < end;
         entry += slice_rows) {
      read_ahead(columns_, entry);
      read_ahead(values_, entry * EntryWidth);
      for (int i = 0; i < slice_rows; ++i) {
        const Index column = columns_(entry + i);
        if constexpr (EntryWidth == 1) {
          sums[i] += values_(entry + i) * Sum::load(x, column);
        } else if constexpr (ItemWidth == 1) {
          sums[i] += x(column) * Sum::load(values_, entry + i);
        } else {
          sums[i] += Sum::load(values_, entry + i) * Sum::load(x, column);
        }
      }
    }
  }

  /// Calls finish(row, sum) for each row of the slice.
  template <class Sum, class Finish>
  DLN_INLINE void finish_rows(Index slice, const Sum *sums, const Finish &finish) const {
    DLN_UNROLL
    for (int i = 0; i < slice_rows; ++i) {
      const Index row = rows_(slice * slice_rows + i);
      if (row >= 0) finish(row, sums[i]);
    }
  }

 private:
  View<const Index> rows_, starts_, columns_;
  View<const float> values_;
};

template <int EntryWidth, int ItemWidth, class Finish>
struct SliceProduct {
  static constexpr int width = std::max(EntryWidth, ItemWidth);
  Slices slices;
  View<const float> x;
  Finish finish;

  DLN_INLINE void operator()(Index slice) const {
    Pack<float, width> sums[slice_rows];
    slices.add_products<EntryWidth, ItemWidth>(slice, x, sums);
    slices.finish_rows(slice, sums, finish);
  }
};

/// Calls finish(row, product) with each row's product with `x`.
template <int EntryWidth, int ItemWidth, class Finish>
void for_each_product(const char *label, const SlicedMatrix &matrix, View<const float> x,
                      const Finish &finish) {
  for_each(matrix.values.execution(), label, matrix.slices(), slice_cost,
           SliceProduct<EntryWidth, ItemWidth, Finish>{Slices(matrix), x, finish});
}

}  // namespace dln::solve
