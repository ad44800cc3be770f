#pragma once

#include <vector>

#include "base/graph.hpp"

namespace dln::solve {

/// y = factor * A x + keep * y in single precision, for `width` (1, 2 or 4) interleaved vectors.
void multiply(const Graph &graph, const Array<float> &values, int width, float factor,
              Span<const float> x, float keep, Span<float> y);

/// A single-precision matrix that owns its pattern.
struct SparseMatrix {
  SparseMatrix() = default;
  SparseMatrix(const Execution &execution, const char *label, const HostGraph &pattern,
               const std::vector<double> &entries)
      : graph(execution, label, pattern),
        values(execution, label, std::vector<float>(entries.begin(), entries.end())) {}

  void multiply(int width, Span<const float> x, float keep, Span<float> y) const {
    solve::multiply(graph, values, width, 1, x, keep, y);
  }

  Graph graph;
  Array<float> values;
};

}  // namespace dln::solve
