#pragma once

// Halo exchanges of host data, for set-up. All are collective.

#include <vector>

#include "base/array.hpp"

namespace dln {

/// Sums `values` (items x width) over the ranks that share each item.
inline void sum_shared(const Execution &execution, const Halo &halo, std::vector<double> &values,
                       int width) {
  if (execution.ranks().size() == 1) return;
  Vector on_device(execution, "dln::shared", values);
  halo.sum(on_device.data(), width);
  on_device.write_to(values.data());
}

/// Whether any rank flags each item.
inline std::vector<bool> flagged_anywhere(const Execution &execution, const Halo &halo,
                                          const std::vector<bool> &flags) {
  std::vector<double> counts(flags.begin(), flags.end());
  sum_shared(execution, halo, counts, 1);
  return {counts.begin(), counts.end()};
}

/// Whether another rank has each item too.
inline std::vector<bool> shared_items(const Execution &execution, const Halo &halo) {
  std::vector<bool> copies = halo.owned;
  copies.flip();
  return flagged_anywhere(execution, halo, copies);
}

inline std::vector<Index> positions_of(const std::vector<bool> &flags) {
  std::vector<Index> positions;
  for (Index i = 0; i < count_of(flags); ++i) {
    if (flags[i]) positions.push_back(i);
  }
  return positions;
}

}  // namespace dln
