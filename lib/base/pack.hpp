#pragma once

#include <type_traits>

#include "base/kernel.hpp"

namespace dln {

#if !defined(__CUDACC__) && !defined(__HIPCC__)
#define DLN_HAVE_SIMD_TYPES
#endif

namespace detail {
template <class T, int N, class = void>
struct LanesOf {
  using Type = T[N];
};

#ifdef DLN_HAVE_SIMD_TYPES
// A vector of one would live on the stack, and an alias template would drop the attributes.
template <class T, int N>
struct LanesOf<T, N, std::enable_if_t<(N > 1)>> {
  typedef T Type __attribute__((vector_size(N * sizeof(T))));
  typedef T Unaligned __attribute__((vector_size(N * sizeof(T)), aligned(sizeof(T))));
};
#endif
}  // namespace detail

/// N numbers that a kernel treats alike: one SIMD register on a CPU, a short array on a GPU.
template <class T, int N>
struct Pack {
  using Lanes = typename detail::LanesOf<T, N>::Type;
  static constexpr bool is_register = !std::is_array_v<Lanes>;
  Lanes lanes = {};

  /// Pack number `index` of a flat array. Unlike memcpy, typed accesses keep the numbers out of
  /// integer registers, and tell the compiler that a store leaves indices and pointers alone.
  template <class Values>
  DLN_INLINE static Pack load(const Values &values, std::size_t index) {
    using Stored = typename Values::non_const_value_type;
    Pack<Stored, N> stored;
    if constexpr (is_register) {
      stored.lanes = *reinterpret_cast<const typename detail::LanesOf<Stored, N>::Unaligned *>(
          &values(index * N));
    } else {
      for (int i = 0; i < N; ++i) stored.lanes[i] = values(index * N + i);
    }
    return stored.template as<T>();
  }

  template <class Values>
  DLN_INLINE void store(const Values &values, std::size_t index) const {
    using Stored = typename Values::value_type;
    const auto stored = as<Stored>();
    if constexpr (is_register) {
      *reinterpret_cast<typename detail::LanesOf<Stored, N>::Unaligned *>(&values(index * N)) =
          stored.lanes;
    } else {
      for (int i = 0; i < N; ++i) values(index * N + i) = stored.lanes[i];
    }
  }

  template <class U>
  DLN_INLINE Pack<U, N> as() const {
    Pack<U, N> result;
#ifdef DLN_HAVE_SIMD_TYPES
    if constexpr (is_register) {
      result.lanes = __builtin_convertvector(lanes, typename Pack<U, N>::Lanes);
      return result;
    }
#endif
    for (int i = 0; i < N; ++i) result.lanes[i] = static_cast<U>(lanes[i]);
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

/// Tells a CPU that a loop which is at `index` goes on along `heading`. Its own prefetcher stops
/// at every page, and keeps too few lines in flight for a kernel with many streams.
template <class Values>
DLN_INLINE void read_ahead([[maybe_unused]] const Values &values,
                           [[maybe_unused]] std::size_t index,
                           [[maybe_unused]] Direction heading = Direction::forward) {
#ifdef DLN_HAVE_SIMD_TYPES
  constexpr std::intptr_t bytes = 2048;
  const auto here = reinterpret_cast<std::intptr_t>(values.data() + index);
  const std::intptr_t ahead = here + static_cast<int>(heading) * bytes;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may lie outside the array.
  __builtin_prefetch(reinterpret_cast<void *>(ahead));
#endif
}

/// Row `row` of a scalar sparse matrix times a vector of packs.
template <class Result, class Values, class Packs>
DLN_INLINE Result row_product(const GraphView &graph, const Values &values, Index row,
                              const Packs &x) {
  // Two sums, because one would wait for each addition to finish.
  Result even, odd;
  Index entry = graph.starts(row);
  const Index end = graph.starts(row + 1);
  read_ahead(graph.columns, entry);
  for (; entry + 1 < end; entry += 2) {
    read_ahead(values, entry);
    even += values(entry) * Result::load(x, graph.columns(entry));
    odd += values(entry + 1) * Result::load(x, graph.columns(entry + 1));
  }
  if (entry < end) even += values(entry) * Result::load(x, graph.columns(entry));
  return even + odd;
}

}  // namespace dln
