#pragma once

#include <cfenv>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace dln {

/// Masks floating-point traps and rounds to nearest, then restores the host's settings and flags.
/// A diverging solve overflows on its way to a status, which must not kill a host with traps on.
class QuietFloats {
 public:
  QuietFloats() {
    std::feholdexcept(&saved_);
    std::fesetround(FE_TONEAREST);
  }
  QuietFloats(const QuietFloats &) = delete;
  QuietFloats &operator=(const QuietFloats &) = delete;
  ~QuietFloats() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
};

/// The same for a kernel's threads, which the host may have made with traps on. It also flushes
/// subnormals: they appear ahead of every flow that starts from rest, and are very slow.
#if defined(__SSE2__)
class KernelFloats {
 public:
  KernelFloats() { _mm_setcsr(_MM_MASK_MASK | _MM_FLUSH_ZERO_ON | subnormals_are_zero); }
  KernelFloats(const KernelFloats &) = delete;
  KernelFloats &operator=(const KernelFloats &) = delete;
  ~KernelFloats() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned subnormals_are_zero = 0x40;
  unsigned saved_ = _mm_getcsr();
};
#else
using KernelFloats = QuietFloats;
#endif

}  // namespace dln
