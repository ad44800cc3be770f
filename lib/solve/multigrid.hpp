#pragma once

#include <memory>
#include <vector>

#include "base/graph.hpp"

namespace dln::solve {

/// stiffness + shift * diag(mass), as this rank's partial sums. With no fixed row and no shift
/// the constant may be in its null space.
struct Diffusion {
  HostGraph graph;
  std::vector<double> stiffness;
  std::vector<double> mass;
  std::vector<bool> fixed;  ///< Rows whose solution is 0; the same on every rank that has them.
  const Halo *halo;
  int width;  ///< How many right-hand sides are interleaved: 1, 2 or 4.
};

/// An approximate inverse of a Diffusion, at a cost in proportion to its size. Collective.
class Multigrid {
 public:
  virtual ~Multigrid() = default;

  /// The shift is 0 at first. What apply() does depends on the latest one alone.
  virtual void set_shift(double shift) = 0;

  /// One cycle. `b` is accumulated, and `x` comes back distributed.
  virtual void apply(Span<const float> b, Span<float> x) = 0;
};

/// Smoothed aggregation on Kokkos, for one rank.
std::unique_ptr<Multigrid> make_local_multigrid(const Execution &execution,
                                                const Diffusion &matrix);

/// The same on levels from MueLu, for several ranks; defined in MPI builds only.
std::unique_ptr<Multigrid> make_distributed_multigrid(const Execution &execution,
                                                      const Diffusion &matrix);

inline std::unique_ptr<Multigrid> make_multigrid(const Execution &execution,
                                                 const Diffusion &matrix) {
#ifdef DLN_HAVE_MPI
  if (execution.ranks().size() > 1) return make_distributed_multigrid(execution, matrix);
#endif
  return make_local_multigrid(execution, matrix);
}

}  // namespace dln::solve
