#pragma once

#include "solve/hierarchy.hpp"

namespace dln::solve {

/// A V-cycle from one level down: two Chebyshev sweeps, `coarse`, and two more.
///
/// On several ranks `halo` joins the level's rows. Its matrix, right-hand sides and residuals are
/// then partial sums, so that moving between levels takes no message. On one it is null.
std::unique_ptr<Multigrid> make_smoothed_level(const Execution &execution, const HostLevel &level,
                                               const Halo *halo, int width,
                                               std::unique_ptr<Multigrid> coarse);

}  // namespace dln::solve
