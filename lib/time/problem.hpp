#pragma once

#include <cstdint>
#include <memory>

#include "base/array.hpp"
#include "base/bytes.hpp"
#include "base/work.hpp"
#include "time/coefficients.hpp"

namespace dln::time {

/// One attempt at a step, always from the accepted history.
struct Stage {
  Coefficients coefficients;
  double t;       ///< t_n
  double t_next;  ///< t_{n+1}
  double t_beta;
  const Vector &current;   ///< y_n
  const Vector &previous;  ///< y_{n-1}; y_n again if there is none, and then beta[0] is 0.
  const Vector &y_old;
  /// The local error that the controller allows, in the problem's norm; 0 if it does not say.
  double accuracy;
  /// The PI controller's tolerances, for a solver that tests component by component; else 0.
  double absolute = 0;
  double relative = 0;
};

/// The levels that a run starts from. With one level, `earlier` is null.
struct Start {
  double t;
  Vector &state;
  double t_earlier;
  const Vector *earlier;
};

/// What the stepper needs of the equations. Every call that measures or solves is collective.
class Problem {
 public:
  /// What a problem carries from step to step beside the state, such as pressures.
  struct Memory {
    virtual ~Memory() = default;
  };

  virtual ~Problem() = default;

  /// A state filled with zeros.
  virtual Vector make_vector() const = 0;

  /// Solves (y - y_old) / k_be = f(t_beta, y); `y` holds the extrapolated guess on entry. It
  /// leaves the Memory alone, so that a rejected attempt leaves no trace.
  virtual void solve(const Stage &stage, Vector &y) = 0;

  virtual double norm(const Vector &y) = 0;

  /// The norm of a state whose root mean square is 1, which turns an absolute tolerance into
  /// Stage::accuracy. For an L2 norm it is the square root of the volume.
  virtual double unit_norm() const { return 1; }

  /// `error` as a multiple of the mixed tolerance, for a step between the states `a` and `b`.
  virtual double error_ratio(const Vector &error, const Vector &a, const Vector &b, double absolute,
                             double relative) = 0;

  /// The rate at which the equations themselves dissipate energy in the step just solved.
  virtual double physical_dissipation(const Stage &stage, const Vector &y_beta) = 0;

  /// Whether a run that was given no initial state begins with zeros at t = 0.
  virtual bool may_start_from_rest() const { return false; }

  /// Forgets the Memory and begins a run. It may correct a single level, and returns whether that
  /// was rough enough to need a damped start. If it throws, nothing has changed.
  virtual bool begin(const Start &) { return false; }

  /// Records the attempt that solve() saw last. It does not fail.
  virtual void accept(const Stage &, const Vector & /*y_beta*/) {}

  virtual std::unique_ptr<Memory> remember() const { return nullptr; }
  virtual void recall(const Memory *) {}

  /// Checkpoints. What is written is the same on every rank and for every thread count; readers
  /// change nothing in the problem, and throw Fault::checkpoint on anything that does not fit.
  virtual std::uint64_t fingerprint() const = 0;
  virtual void write_vector(const Vector &y, ByteWriter &writer) const = 0;
  virtual Vector read_vector(ByteReader &reader) const = 0;
  virtual void write_memory(ByteWriter &) const {}
  virtual std::unique_ptr<Memory> read_memory(ByteReader &) const { return nullptr; }

  /// Between a state and the host's array, whose layout may differ.
  virtual std::int64_t array_size() const = 0;
  virtual void import_state(const double *values, Location location, Vector &y) const = 0;
  virtual void export_state(const Vector &y, double *values, Location location) const = 0;

  /// On all ranks together.
  virtual std::int64_t unknowns() const = 0;

  Work work;
};

}  // namespace dln::time
