#pragma once

#include <array>
#include <chrono>
#include <cstdint>

namespace dln {

/// The values are those of the C API.
enum class Phase {
  setup,
  stepping,
  assembly,
  guess,
  operator_application,
  preconditioner_setup,
  preconditioner,
  orthogonalisation,
  callbacks
};
constexpr int phase_count = static_cast<int>(Phase::callbacks) + 1;

/// What a run has cost so far, rejected attempts included.
struct Work {
  std::int64_t implicit_solves = 0;
  std::int64_t linear_solves = 0;
  std::int64_t linear_iterations = 0;
  std::int64_t rhs_evaluations = 0;
  std::int64_t jacobian_evaluations = 0;
  std::array<double, phase_count> seconds{};
};

/// Adds its own lifetime to a phase.
class PhaseTimer {
 public:
  PhaseTimer(Work &work, Phase phase) : seconds_(work.seconds[static_cast<int>(phase)]) {}
  PhaseTimer(const PhaseTimer &) = delete;
  PhaseTimer &operator=(const PhaseTimer &) = delete;
  ~PhaseTimer() { seconds_ += std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  double &seconds_;
  Clock::time_point start_ = Clock::now();
};

/// Books all the work of its lifetime as set-up time, and as nothing else.
class CountedAsSetup {
 public:
  explicit CountedAsSetup(Work &work)
      : restore_{work, work}, timer_(restore_.before, Phase::setup) {}

 private:
  struct Restore {
    Work &work;
    Work before;
    ~Restore() { work = before; }
  } restore_;
  PhaseTimer timer_;
};

}  // namespace dln
