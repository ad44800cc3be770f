#pragma once

// Launches Kokkos kernels. Only files that define kernels include this.

#include <Kokkos_Core.hpp>

#include "base/array.hpp"
#include "base/graph.hpp"
#include "base/runtime.hpp"
#include "base/schedule.hpp"

#define DLN_LAMBDA KOKKOS_LAMBDA
#define DLN_INLINE KOKKOS_FORCEINLINE_FUNCTION

/// Calls the 2D or the 3D instance of a function template.
#define DLN_BY_DIMENSION(dimension, function, ...) \
  ((dimension) == 2 ? function<2>(__VA_ARGS__) : function<3>(__VA_ARGS__))

/// Likewise for 1, 2 or 4 interleaved numbers.
#define DLN_BY_WIDTH(width, function, ...)   \
  ((width) == 1   ? function<1>(__VA_ARGS__) \
   : (width) == 2 ? function<2>(__VA_ARGS__) \
                  : function<4>(__VA_ARGS__))

namespace dln {

using DeviceSpace = Kokkos::DefaultExecutionSpace;
using DeviceMemory = DeviceSpace::memory_space;
using Unmanaged = Kokkos::MemoryTraits<Kokkos::Unmanaged>;

template <class T>
using View = Kokkos::View<T *, DeviceMemory, Unmanaged>;

/// A GPU gets one work item per index; a CPU gets one loop per thread, which the compiler can
/// vectorise. DLN_EMULATE_DEVICE sends a CPU down the GPU's path, to test it.
#ifdef DLN_EMULATE_DEVICE
constexpr bool launches_like_gpu = true;
#else
constexpr bool launches_like_gpu = !std::is_same_v<DeviceSpace, Kokkos::DefaultHostExecutionSpace>;
#endif

template <class T>
View<T> view(Span<T> span) {
  return View<T>(span.data(), typename View<T>::array_layout(span.size()));
}
template <class T>
View<T> view(Array<T> &array) {
  return view(array.span());
}
template <class T>
View<const T> view(const Array<T> &array) {
  return view(array.span());
}

struct GraphView {
  explicit GraphView(const Graph &graph)
      : starts(view(graph.starts)), columns(view(graph.columns)) {}

  /// The position of an entry that exists.
  DLN_INLINE Index find(Index row, Index column) const {
    Index entry = starts(row);
    while (columns(entry) != column) ++entry;
    return entry;
  }

  View<const Index> starts, columns;
};

/// Roughly the flops of one index, so that short loops stay on one thread.
struct Cost {
  int flops = 1;
};

enum class Direction { forward = 1, backward = -1 };

namespace detail {

using Range = Kokkos::RangePolicy<DeviceSpace, Kokkos::IndexType<Index>>;

constexpr int flops_worth_a_thread = 6000, flops_worth_a_spare_piece = 64000;
constexpr Cost chunk_cost{flops_worth_a_spare_piece};

/// A long loop has several pieces for each thread, so that a fast thread can relieve a slow one.
inline int piece_count(const Execution &execution, Index count, Cost cost) {
  const std::int64_t flops = std::int64_t{count} * cost.flops, threads = execution.threads();
  const std::int64_t each =
      threads == 1 ? 1
                   : std::clamp<std::int64_t>(flops / threads / flops_worth_a_spare_piece, 1, 16);
  return static_cast<int>(std::max<std::int64_t>(
      1, std::min<std::int64_t>({flops / flops_worth_a_thread, count, threads * each})));
}

inline Index piece_start(Index count, int piece, int pieces) {
  return static_cast<Index>(std::int64_t{count} * piece / pieces);
}

/// A thread's own copy of a kernel lets its captures stay in registers.
template <class Body>
Body copy_of(const Body &body) {
  return body;
}

template <class Body>
struct ChunkLoop {
  View<const Chunk> chunks;
  Body body;

  DLN_INLINE void operator()(Index which) const {
    const Chunk chunk = chunks(which);
    for (Index item = chunk.begin; item < chunk.end; ++item) body(item);
  }
};

template <Direction Way, class Body>
struct SweepLoop {
  View<const Chunk> chunks;
  View<const Index> rows;
  Body body;

  DLN_INLINE void operator()(Index which) const {
    const Chunk chunk = chunks(which);
    constexpr bool forward = Way == Direction::forward;
    const bool ascending = rows(chunk.begin) < rows(chunk.end - 1);
    const Direction heading = ascending == forward ? Direction::forward : Direction::backward;
    for (Index i = chunk.begin; i < chunk.end; ++i)
      body(rows(forward ? i : chunk.end - 1 - (i - chunk.begin)), heading);
  }
};

struct Add {
  DLN_INLINE static void join(double &total, double part) { total += part; }
};
struct Greatest {
  DLN_INLINE static void join(double &total, double part) {
    if (part > total || part != part) total = part;  // Keeps a NaN.
  }
};

#if KOKKOS_VERSION < 30700
using Joined = volatile double;
#else
using Joined = double;
#endif

/// Kokkos' array reduction, for the GPU's path.
template <int Count, class Join, class Body>
struct Reduction {
  using value_type = double[];
  using size_type = Index;
  unsigned value_count = Count;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(Index i, double *totals) const { body(i, totals); }
  KOKKOS_INLINE_FUNCTION void init(double *totals) const {
    for (int j = 0; j < Count; ++j) totals[j] = 0;
  }
  KOKKOS_INLINE_FUNCTION void join(Joined *totals, const Joined *parts) const {
    for (int j = 0; j < Count; ++j) {
      double total = totals[j];
      Join::join(total, parts[j]);
      totals[j] = total;
    }
  }
};

template <int Count, class Join, class Body>
std::array<double, Count> reduce(const Execution &execution, const char *label, Index count,
                                 Cost cost, const Body &body) {
  std::array<double, Count> totals{};
  if constexpr (launches_like_gpu) {
    const PoolLease lease(execution);
    Kokkos::parallel_reduce(
        label, Range(0, count), Reduction<Count, Join, Body>{Count, body},
        Kokkos::View<double *, Kokkos::HostSpace, Unmanaged>(totals.data(), Count));
    Kokkos::fence();
  } else {
    // Partial results are joined in a fixed order, so a run repeats bit for bit.
    const int pieces = piece_count(execution, count, cost);
    double *const partials = execution.partial_sums(std::size_t{Count} * pieces);
    run_pieces(execution, label, pieces, [&](int piece) {
      const Body local_body = copy_of(body);
      double local[Count] = {};
      const Index end = piece_start(count, piece + 1, pieces);
      for (Index i = piece_start(count, piece, pieces); i < end; ++i) local_body(i, local);
      std::copy_n(local, Count, partials + Count * piece);
    });
    for (int i = 0; i < Count * pieces; ++i) Join::join(totals[i % Count], partials[i]);
  }
  return totals;
}

}  // namespace detail

/// Runs body(i) for i from 0 to count - 1. No index may write what another reads.
template <class Body>
void for_each(const Execution &execution, const char *label, Index count, Cost cost,
              const Body &body) {
  if (count == 0) return;
  if constexpr (launches_like_gpu) {
    const PoolLease lease(execution);
    Kokkos::parallel_for(label, detail::Range(0, count), body);
  } else {
    const int pieces = detail::piece_count(execution, count, cost);
    run_pieces(execution, label, pieces, [&](int piece) {
      const Body local_body = detail::copy_of(body);
      const Index end = detail::piece_start(count, piece + 1, pieces);
      for (Index i = detail::piece_start(count, piece, pieces); i < end; ++i) local_body(i);
    });
  }
}

/// Runs body(i) for every item, one colour after another, so that items may share what they write.
template <class Body>
void for_each(const Execution &execution, const char *label, const Schedule &schedule,
              const Body &body) {
  for (int colour = 0; colour < schedule.colours(); ++colour) {
    const auto chunks = view(schedule.chunks_of(colour));
    for_each(execution, label, count_of(chunks), detail::chunk_cost,
             detail::ChunkLoop<Body>{chunks, body});
  }
}

/// Runs body(row, heading) for the rows of a sweep, in their sequence or against it. `heading`
/// says which way the row numbers are going.
template <Direction Way, class Body>
void sweep_rows(const Execution &execution, const char *label, const Schedule &schedule,
                const Body &body) {
  for (int pass = 0; pass < schedule.colours(); ++pass) {
    const int colour = Way == Direction::forward ? pass : schedule.colours() - 1 - pass;
    const auto chunks = view(schedule.chunks_of(colour));
    for_each(execution, label, count_of(chunks), detail::chunk_cost,
             detail::SweepLoop<Way, Body>{chunks, view(schedule.rows()), body});
  }
}

/// Runs body(i, sums), which adds to Count sums, and returns this rank's totals.
template <int Count, class Body>
std::array<double, Count> sum_over(const Execution &execution, const char *label, Index count,
                                   Cost cost, const Body &body) {
  return detail::reduce<Count, detail::Add>(execution, label, count, cost, body);
}

/// Likewise for maxima of values that are not negative; the body uses raise_to().
template <int Count, class Body>
std::array<double, Count> max_over(const Execution &execution, const char *label, Index count,
                                   Cost cost, const Body &body) {
  return detail::reduce<Count, detail::Greatest>(execution, label, count, cost, body);
}

DLN_INLINE void raise_to(double &maximum, double value) {
  detail::Greatest::join(maximum, value);
}

}  // namespace dln
