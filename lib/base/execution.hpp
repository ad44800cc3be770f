#pragma once

#include <memory>

#include "base/communicator.hpp"
#include "base/log.hpp"

namespace dln {

/// Where work runs: threads or a device, and ranks. It outlives whatever it is passed to.
class Execution {
 public:
  Log log;
  std::shared_ptr<Communicator> communicator = make_single_rank();
  int requested_threads = 0;  ///< 0 means OpenMP's default.
  int requested_device = -1;  ///< -1 leaves the choice to Kokkos.

  const Communicator &ranks() const { return *communicator; }

  /// Starts Kokkos unless somebody has. Allocating device memory does so too.
  void start() const;

  /// The CPU threads that a kernel uses. It does not start Kokkos.
  int threads() const;

  /// How many pieces of sequential work can run at once: threads on a CPU, thousands on a GPU.
  int concurrency() const;

  static const char *backend();

  /// The GPUs that this process can see; 1 in a CPU build.
  static int device_count();

  /// Scratch memory of reductions; see base/kernel.hpp.
  double *partial_sums(std::size_t count) const;

 private:
  mutable std::shared_ptr<void> runtime_;
  mutable std::vector<double> partial_sums_;
};

}  // namespace dln
