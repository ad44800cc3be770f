#include "base/vector_ops.hpp"

#include <cassert>
#include <cfloat>
#include <cmath>

#include "base/kernel.hpp"

namespace dln {
namespace {

// The kernels take plain pointers because they also serve vectors in host memory.
template <int Count>
struct Combination {
  double *result;
  double factors[Count];
  const double *values[Count];

  DLN_INLINE void operator()(Index i) const {
    double sum = factors[0] * values[0][i];
    for (int j = 1; j < Count; ++j) sum += factors[j] * values[j][i];
    result[i] = sum;
  }
};

struct Product {
  const double *a, *b;
  DLN_INLINE void operator()(Index i, double *sum) const { *sum += a[i] * b[i]; }
};

struct WeightedSquare {
  const double *error, *a, *b;
  double absolute, relative;
  DLN_INLINE void operator()(Index i, double *sum) const {
    if (error[i] == 0) return;
    const double ratio = error[i] / (absolute + relative * fmax(fabs(a[i]), fabs(b[i])));
    *sum += ratio * ratio;
  }
};

struct NotFinite {
  const double *values;
  DLN_INLINE void operator()(Index i, double *count) const {
    if (!(fabs(values[i]) <= DBL_MAX)) *count += 1;
  }
};

template <int Count>
void combine_first(const Execution &execution, Location location, Span<double> result,
                   const Term *const *terms, int count) {
  if constexpr (Count > 1) {
    if (count < Count) return combine_first<Count - 1>(execution, location, result, terms, count);
  }
  Combination<Count> kernel{result.data(), {}, {}};
  for (int j = 0; j < Count; ++j) {
    kernel.factors[j] = terms[j]->factor;
    kernel.values[j] = terms[j]->values.data();
  }
  const Index size = count_of(result);
  if (location == Location::device) {
    for_each(execution, "dln::combine", size, Cost{Count}, kernel);
  } else {
    for (Index i = 0; i < size; ++i) kernel(i);
  }
}

void combine_at(const Execution &execution, Location location, Span<double> result,
                std::initializer_list<Term> terms) {
  assert(terms.size() <= max_terms);
  const Term *used[max_terms] = {};
  int count = 0;
  for (const Term &term : terms) {
    if (term.factor == 0) continue;
    assert(term.values.size() >= result.size());
    used[count++] = &term;
  }
  if (count == 0) {
    return detail::zero_bytes(execution, result.data(), location, result.size() * sizeof(double));
  }
  combine_first<max_terms>(execution, location, result, used, count);
}

template <class Body>
double sum_like(const Vector &shape, const char *label, const Body &body) {
  const Index size = count_of(shape);
  if (size > 0 && shape.location() == Location::device) {
    return sum_over<1>(shape.execution(), label, size, Cost{2}, body)[0];
  }
  double sum = 0;
  for (Index i = 0; i < size; ++i) body(i, &sum);
  return sum;
}

}  // namespace

void combine(Vector &result, std::initializer_list<Term> terms) {
  if (!result.empty()) combine_at(result.execution(), result.location(), result, terms);
}

void combine(const Execution &execution, Span<double> result, std::initializer_list<Term> terms) {
  combine_at(execution, Location::device, result, terms);
}

double local_dot(const Vector &a, const Vector &b) {
  return sum_like(a, "dln::dot", Product{a.data(), b.data()});
}

double local_dot(const Execution &execution, Span<const double> a, Span<const double> b) {
  return sum_over<1>(execution, "dln::dot", count_of(a), Cost{2}, Product{a.data(), b.data()})[0];
}

double local_weighted_squares(const Vector &error, const Vector &a, const Vector &b,
                              double absolute, double relative) {
  return sum_like(error, "dln::weighted_squares",
                  WeightedSquare{error.data(), a.data(), b.data(), absolute, relative});
}

bool locally_finite(const Vector &values) {
  return sum_like(values, "dln::finite", NotFinite{values.data()}) == 0;
}

}  // namespace dln
