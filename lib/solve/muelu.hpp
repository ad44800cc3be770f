#pragma once

#include <vector>

#include "solve/hierarchy.hpp"

namespace dln::solve {

/// The rows of a prolongation for all the items that this rank holds, shared ones included.
struct Prolongation {
  HostMatrix matrix;
  std::vector<Key> coarse_keys;  ///< What its columns stand for: the next level's items.
};

/// MueLu's smoothed aggregation of a matrix given as partial sums, until a level has at most
/// `coarsest_rows` rows on all ranks together. The finest comes first. They keep constants, except
/// near rows with a diagonal of 0, which stay out. Collective; defined in MPI builds only.
std::vector<Prolongation> aggregate_with_muelu(const Communicator &ranks,
                                               const HostMatrix &stiffness, const Halo &halo,
                                               int coarsest_rows);

}  // namespace dln::solve
