#pragma once

#include <vector>

#include "base/graph.hpp"

namespace dln {

struct Chunk {
  Index begin, end;
};

/// Cuts items into runs, and colours the runs so that none writes what another of its colour
/// touches. Loops over it need no atomics and repeat bit for bit. On a CPU, banded items give two
/// colours of a few slabs per thread; a GPU gets many short runs.
class Schedule {
 public:
  /// What an item does with the things in its row of the graph.
  enum class Access {
    /// Writes them, as a cell does its nodes.
    scatter,
    /// Reads them, and writes only itself. They are items, and the graph is symmetric.
    sweep
  };

  Schedule() = default;
  Schedule(const Execution &execution, const HostGraph &touched, Access access = Access::scatter);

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
