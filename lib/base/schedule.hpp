#pragma once

#include <vector>

#include "base/graph.hpp"

namespace dln {

struct Chunk {
  Index begin, end;
};

/// Cuts items into runs, and colours the runs so that two of one colour touch nothing in common.
/// Loops over it need no atomics and repeat bit for bit. On a CPU, banded items give two colours
/// of one slab per thread; a GPU gets many short runs.
class Schedule {
 public:
  Schedule() = default;

  /// Row i of `touched` lists what item i reads or writes.
  Schedule(const Execution &execution, const HostGraph &touched);

  int colours() const { return count_of(colour_starts_) - 1; }
  Span<const Chunk> chunks_of(int colour) const {
    return chunks_.span().first(colour_starts_[colour + 1]).from(colour_starts_[colour]);
  }

  /// Each item's position in a forward loop on one thread.
  std::vector<Index> positions() const;

 private:
  Array<Chunk> chunks_;
  std::vector<Index> colour_starts_{0};
};

}  // namespace dln
