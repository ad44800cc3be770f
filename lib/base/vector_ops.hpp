#pragma once

#include <initializer_list>

#include "base/array.hpp"

namespace dln {

struct Term {
  Term(double scale, Span<const double> part) : factor(scale), values(part) {}
  Term(double scale, const Vector &whole) : factor(scale), values(whole) {}
  double factor;
  Span<const double> values;
};
constexpr int max_terms = 6;

/// result = the sum of up to max_terms terms, in one pass. `result` may be one of them. A term
/// whose factor is 0 is not read.
void combine(Vector &result, std::initializer_list<Term> terms);

/// The same on a part of a device array.
void combine(const Execution &execution, Span<double> result, std::initializer_list<Term> terms);

/// The following give this rank's share, in an order that depends on the thread count alone.
double local_dot(const Vector &a, const Vector &b);
double local_dot(const Execution &execution, Span<const double> a, Span<const double> b);

/// The sum of (error_i / (absolute + relative max(|a_i|, |b_i|)))^2, with 0/0 taken as 0.
double local_weighted_squares(const Vector &error, const Vector &a, const Vector &b,
                              double absolute, double relative);

bool locally_finite(const Vector &values);

}  // namespace dln
