#pragma once

#include <cstring>

#include "base/kernel.hpp"

namespace dln {

#if !defined(__CUDACC__) && !defined(__HIPCC__)
#define DLN_HAVE_SIMD_TYPES
#endif

/// N numbers that a kernel treats alike: one SIMD register on a CPU, a short array on a GPU.
template <class T, int N>
struct Pack {
#ifdef DLN_HAVE_SIMD_TYPES
  static constexpr bool is_register = N > 1;
  // An alias template would drop the attribute.
  typedef T Lanes __attribute__((vector_size(N * sizeof(T))));
#else
  static constexpr bool is_register = false;
  using Lanes = T[N];
#endif
  Lanes lanes = {};

  /// Pack number `index` of a flat array.
  template <class Values>
  DLN_INLINE static Pack load(const Values &values, std::size_t index) {
    using Stored = typename Values::non_const_value_type;
    Pack<Stored, N> stored;
    memcpy(&stored.lanes, &values(index * N), sizeof stored.lanes);
    return stored.template as<T>();
  }

  template <class Values>
  DLN_INLINE void store(const Values &values, std::size_t index) const {
    const auto stored = as<typename Values::value_type>();
#ifdef DLN_HAVE_SIMD_TYPES
    if constexpr (is_register) {
      // Unlike memcpy, a typed store tells the compiler that indices and pointers stay as they are.
      using Stored = typename Values::value_type;
      typedef Stored Unaligned
          __attribute__((vector_size(N * sizeof(Stored)), aligned(sizeof(Stored))));
      *reinterpret_cast<Unaligned *>(&values(index * N)) = stored.lanes;
      return;
    }
#endif
    for (int i = 0; i < N; ++i) values(index * N + i) = stored.lanes[i];
  }

  template <class U>
  DLN_INLINE Pack<U, N> as() const {
    Pack<U, N> result;
    if constexpr (std::is_same_v<T, U>) {
      result = *this;
    } else {
      for (int i = 0; i < N; ++i) result.lanes[i] = static_cast<U>(lanes[i]);
    }
    return result;
  }

  DLN_INLINE T operator[](int i) const {
    return lanes[i];
  }

  DLN_INLINE T sum() const {
    T total = lanes[0];
    for (int i = 1; i < N; ++i) total += lanes[i];
    return total;
  }

#define DLN_PACK_OPERATOR(op)                                     \
  DLN_INLINE Pack &operator op##=(const Pack &other) {            \
    if constexpr (is_register) {                                  \
      lanes op## = other.lanes;                                   \
    } else {                                                      \
      for (int i = 0; i < N; ++i) lanes[i] op## = other.lanes[i]; \
    }                                                             \
    return *this;                                                 \
  }                                                               \
  DLN_INLINE Pack operator op(const Pack &other) const {          \
    Pack result = *this;                                          \
    return result op## = other;                                   \
  }
  DLN_PACK_OPERATOR(+)
  DLN_PACK_OPERATOR(-)
  DLN_PACK_OPERATOR(*)
#undef DLN_PACK_OPERATOR

  DLN_INLINE friend Pack operator*(T factor, const Pack &pack) {
    Pack result = pack;
    if constexpr (is_register) {
      result.lanes *= factor;
    } else {
      for (int i = 0; i < N; ++i) result.lanes[i] *= factor;
    }
    return result;
  }
};

/// Row `row` of a scalar sparse matrix times a vector of packs.
template <class Result, class Values, class Packs>
DLN_INLINE Result row_product(const GraphView &graph, const Values &values, Index row,
                              const Packs &x) {
  // Two sums, because one would wait for each addition to finish.
  Result even, odd;
  Index entry = graph.starts(row);
  const Index end = graph.starts(row + 1);
  for (; entry + 1 < end; entry += 2) {
    even += values(entry) * Result::load(x, graph.columns(entry));
    odd += values(entry + 1) * Result::load(x, graph.columns(entry + 1));
  }
  if (entry < end) even += values(entry) * Result::load(x, graph.columns(entry));
  return even + odd;
}

}  // namespace dln
