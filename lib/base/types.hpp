#pragma once

#include <cstdint>
#include <type_traits>
#include <utility>

// Unrolling turns small tables into constants, and small arrays into registers.
#if defined(__CUDACC__)
#define DLN_UNROLL
#else
#define DLN_UNROLL _Pragma("GCC unroll 32")
#endif

namespace dln {

/// Numbers nodes, cells and matrix entries on one rank.
using Index = std::int32_t;

/// Names a node in the same way on every rank, whatever the partition.
using Key = std::int64_t;

/// Numbers stored for each node of a vector field. 3D pads with a zero to fill a SIMD register.
template <int Dimension>
constexpr int stride_for = Dimension == 3 ? 4 : Dimension;

constexpr int stride_of(int dimension) {
  return dimension == 3 ? stride_for<3> : stride_for<2>;
}

template <class Container>
Index count_of(const Container &container) {
  return static_cast<Index>(container.size());
}

/// A borrowed callable. Unlike std::function it never allocates.
template <class Signature>
class FunctionRef;

template <class Result, class... Arguments>
class FunctionRef<Result(Arguments...)> {
 public:
  template <class Callable>
  FunctionRef(const Callable &callable)
      : callable_(&callable), call_([](const void *erased, Arguments... arguments) -> Result {
          return (*static_cast<const Callable *>(erased))(std::forward<Arguments>(arguments)...);
        }) {}

  Result operator()(Arguments... arguments) const {
    return call_(callable_, std::forward<Arguments>(arguments)...);
  }

 private:
  const void *callable_;
  Result (*call_)(const void *, Arguments...);
};

}  // namespace dln
