#pragma once

#include "base/execution.hpp"
#include "base/types.hpp"

namespace dln {

/// Lends Kokkos' one thread pool to the calling thread while it launches a kernel. A caller that
/// finds the pool taken, or is inside the host's OpenMP region, runs its kernel by itself.
class PoolLease {
 public:
  explicit PoolLease(const Execution &execution);
  PoolLease(const PoolLease &) = delete;
  PoolLease &operator=(const PoolLease &) = delete;
  ~PoolLease();
  bool granted() const { return granted_; }

 private:
  bool granted_;
  bool hosts_dynamic_teams_;
  [[maybe_unused]] void *previous_pool_ = nullptr;
};

/// Runs work(piece) for each piece on Kokkos' host threads, in no fixed order.
void run_pieces(const Execution &execution, const char *label, int pieces,
                FunctionRef<void(int)> work);

}  // namespace dln
