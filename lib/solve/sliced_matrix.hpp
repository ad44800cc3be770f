#pragma once

#include <vector>

#include "base/graph.hpp"

namespace dln::solve {

/// A sparse matrix in single precision, laid out for repeated products: SELL-C-sigma (Kreutzer,
/// Hager, Wellein, Fehske and Bishop, 2014).
///
/// Finite element rows are short, so a loop over one is mostly overhead and mispredicted exits.
/// Here nearby rows of about one length form a slice, whose entries alternate and share a loop.
struct SlicedMatrix {
  static constexpr int slice_rows = 4;

  SlicedMatrix() = default;

  /// `exact` follows `pattern`, with `width` (1, 2 or 4) numbers for each entry.
  SlicedMatrix(const Graph &pattern, const Vector &exact, int width);
  SlicedMatrix(const Execution &execution, const HostGraph &pattern,
               const std::vector<double> &exact);

  /// Takes new values on the same pattern.
  void assign(const Graph &pattern, const Vector &exact);

  /// y = factor * A x + keep * y, for `width` (1, 2 or 4) interleaved vectors and scalar entries.
  void multiply(int width, float factor, Span<const float> x, float keep, Span<float> y) const;

  Index slices() const { return count_of(rows) / slice_rows; }

  int entry_width = 1;
  Array<Index> rows;    ///< Slice after slice; -1 fills up the last.
  Array<Index> starts;  ///< Where each slice's entries begin.
  Array<Index> columns;
  Array<float> values;
};

}  // namespace dln::solve
