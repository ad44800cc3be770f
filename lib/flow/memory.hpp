#pragma once

#include "flow/discretisation.hpp"
#include "time/problem.hpp"

namespace dln::flow {

/// What a flow carries from step to step beside its velocity.
struct Memory final : time::Problem::Memory {
  /// That of a run which has taken no step.
  explicit Memory(const Discretisation &discrete);
  void assign(const Memory &other);

  /// Whether the host gave two pressures, so that the velocity's filter yields the next.
  bool filters_pressure = false;
  bool needed_corrections = false;  ///< In the last step of the auto scheme.
  Vector pressure, earlier_pressure;
  Vector load, earlier_load;  ///< Empty stands for zero.

  /// The accumulated force of the walls on the constrained nodes, at the time of `solutions`, and
  /// its rate of change.
  Vector reaction, reaction_slope;
  solve::Recycled solutions;
};

/// Makes `target` a copy of `source`, allocating only if one of them is empty and the other not.
void copy_load(const Vector &source, Vector &target);

}  // namespace dln::flow
