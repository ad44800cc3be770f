#pragma once

#include "solve/linear_level.hpp"
#include "solve/multigrid.hpp"
#include "solve/saddle_system.hpp"

namespace dln::solve {

/// Approximates the inverse of the Schur complement G^T A^-1 G by
///
///     L^-1 (I / k + N M^-1) + (nu + gamma) M^-1,
///
/// with the pressure's Laplacian L, mass M and convection N. Without N this is Cahouet and
/// Chabard's preconditioner, and with it Kay, Loghin and Wathen's.
class SchurInverse {
 public:
  SchurInverse(const SaddleSystem &system, const LinearLevel &linear);

  /// Sets the pressure of `result` from the continuity rows of a weighted residual.
  void apply(Span<const float> residual, Span<float> result);

  Array<float> convection;  ///< N, on the linear level's graph.
  bool convective = false;  ///< Whether to use it.

 private:
  const SaddleSystem &system_;
  const Graph &graph_;
  std::unique_ptr<Multigrid> laplacian_;
  SlicedMatrix mass_;
  Array<float> volumes_;
  Array<float> right_side_, mass_solution_, scratch_;
};

}  // namespace dln::solve
