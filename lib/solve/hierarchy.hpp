#pragma once

#include <vector>

#include "solve/multigrid.hpp"

namespace dln::solve {

struct HostMatrix {
  HostGraph graph;
  std::vector<double> values;
};

HostMatrix transposed(const HostMatrix &matrix);

struct HostLevel {
  HostMatrix stiffness;  ///< A fixed row holds its diagonal alone, as 0.
  std::vector<double> mass;
  HostMatrix prolongation;  ///< From the next level; the last has none.
  HostMatrix restriction;
};

/// The matrix without fixed rows and columns, and without the zeros that right angles leave.
HostLevel finest_level(const Diffusion &matrix);

/// Gives `fine` its transfers, and returns the level that they lead to.
HostLevel galerkin_level(HostLevel &fine, HostMatrix prolongation);

/// The levels of smoothed aggregation (Vanek, Mandel and Brezina), finest first. They come from
/// the stiffness alone, so they serve every shift.
std::vector<HostLevel> build_hierarchy(const Diffusion &matrix);

/// A dense generalised inverse of stiffness + shift * mass, for the last level.
std::vector<float> invert(const HostLevel &level, double shift);

}  // namespace dln::solve
