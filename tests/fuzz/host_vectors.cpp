// Vectors in host memory without Kokkos, which scripts/fuzz does not build. The replay in the
// test suite uses the library's own.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/vector_ops.hpp"

namespace dln {

detail::Allocation detail::allocate(const Execution &, Location, const char *, std::size_t bytes) {
  const auto storage = std::make_shared<std::vector<char>>(bytes);
  return {storage, storage->data()};
}

void detail::copy_bytes(const Execution &, const void *from, Location, void *to, Location,
                        std::size_t bytes) {
  std::memmove(to, from, bytes);
}

void detail::zero_bytes(const Execution &, void *data, Location, std::size_t bytes) {
  std::memset(data, 0, bytes);
}

void combine(Vector &result, std::initializer_list<Term> terms) {
  for (std::size_t i = 0; i < result.size(); ++i) {
    double sum = 0;
    for (const Term &term : terms)
      sum += term.factor == 0 ? 0 : term.factor * term.values.data()[i];
    result.data()[i] = sum;
  }
}

double local_dot(const Vector &a, const Vector &b) {
  return std::inner_product(a.data(), a.data() + a.size(), b.data(), 0.0);
}

double local_weighted_squares(const Vector &error, const Vector &a, const Vector &b,
                              double absolute, double relative) {
  double sum = 0;
  for (std::size_t i = 0; i < error.size(); ++i) {
    const double size = std::max(std::abs(a.data()[i]), std::abs(b.data()[i]));
    if (error.data()[i] != 0) sum += std::pow(error.data()[i] / (absolute + relative * size), 2);
  }
  return sum;
}

bool locally_finite(const Vector &values) {
  return std::all_of(values.data(), values.data() + values.size(),
                     [](double value) { return std::isfinite(value); });
}

}  // namespace dln
