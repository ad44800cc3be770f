#pragma once

#include "solve/hierarchy.hpp"

namespace dln::solve {

/// The levels below one, with the halo that they use if there are several ranks.
struct Coarser {
  std::unique_ptr<Halo> halo;
  std::unique_ptr<Multigrid> cycle;
};

/// A V-cycle from one level down: two Chebyshev sweeps, `coarser`, and two more.
///
/// On several ranks `halo` joins the level's rows. Its matrix, right-hand sides and residuals are
/// then partial sums, so that moving between levels takes no message. On one it is null.
std::unique_ptr<Multigrid> make_smoothed_level(const Execution &execution, const HostLevel &level,
                                               const Halo *halo, int width, Coarser coarser);

}  // namespace dln::solve
