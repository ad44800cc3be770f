#pragma once

// Indexed moves and sparse products in double precision, on device memory.

#include "base/graph.hpp"

namespace dln {

/// A table of items with `stride` numbers each.
template <class T>
struct Items {
  Span<T> values;
  int stride;
};

/// to[i] = from[indices[i]], for the first `width` numbers of each item.
void gather(const Execution &execution, Span<const Index> indices, int width,
            Items<const double> from, Items<double> to);

/// to[indices[i]] = from[i] + keep * to[indices[i]], for distinct indices.
void scatter(const Execution &execution, Span<const Index> indices, int width,
             Items<const double> from, double keep, Items<double> to);

/// y = factor * A x + keep * y, where one scalar matrix serves all `width` (1, 2 or 4) components.
void multiply(const Graph &graph, const Vector &matrix, int width, double factor,
              Span<const double> x, double keep, Span<double> y);

/// This rank's share of x . A x.
double local_quadratic_form(const Graph &graph, const Vector &matrix, int width,
                            Span<const double> x);

/// The diagonal of a square matrix, on the host.
std::vector<double> diagonal(const Graph &graph, const Vector &matrix);

/// Adds `amount` to every number.
void shift(const Execution &execution, Span<double> values, double amount);

}  // namespace dln
