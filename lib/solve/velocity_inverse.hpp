#pragma once

#include "solve/ilu.hpp"
#include "solve/linear_level.hpp"
#include "solve/multigrid.hpp"
#include "solve/saddle_system.hpp"
#include "solve/sparse_matrix.hpp"

namespace dln::solve {

/// Approximates the inverse of the velocity block by ILU(0), after a correction from the linear
/// level when viscosity reaches over many cells in a step.
///
/// On several ranks each factors its own nodes, with the complete entries between shared ones,
/// and a shared node takes its owner's result.
class VelocityInverse {
 public:
  VelocityInverse(const SaddleSystem &system, const LinearLevel &linear);

  /// Factors the system's momentum block as it stands. Strong convection can make ILU unstable,
  /// so then it is tested in `scratch`, and redone with a heavier diagonal if need be.
  void factor(bool strong_convection, Span<float> scratch);

  /// The coarse level solves nu (stiffness + shift * mass); a shift of 0 leaves it out.
  void set_coarse_shift(double shift);

  /// Given the pressure in `result`, sets its velocity from the momentum rows of a weighted
  /// residual.
  void apply(Span<const float> residual, Span<float> result);

 private:
  VelocityInverse(const SaddleSystem &system, const LinearLevel &linear, const HostGraph &pattern);
  void find_shared_entries(const HostGraph &pattern);
  const Array<float> &complete_matrix();
  void build_coarse_level();

  const SaddleSystem &system_;
  const LinearLevel &linear_;
  Ilu ilu_;

  std::unique_ptr<Halo> entry_halo_;
  Array<Index> shared_entries_;
  Vector shared_values_;
  Array<float> completed_;

  double coarse_shift_ = 0;
  std::unique_ptr<Multigrid> coarse_;
  SparseMatrix prolongation_, restriction_;
  Array<float> coarse_b_, coarse_x_, correction_;
};

}  // namespace dln::solve
