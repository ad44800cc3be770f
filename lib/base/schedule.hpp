#pragma once

#include <vector>

#include "base/graph.hpp"

namespace dln {

struct Chunk {
  Index begin, end;
};

/// Cuts items into runs, and colours the runs so that none writes what another of its colour
/// touches. Loops over it need no atomics and repeat bit for bit. On a CPU, banded items give two
/// colours of slabs; a GPU gets many short runs.
class Schedule {
 public:
  Schedule() = default;

  /// For items that each write what their row of `touched` lists, as cells do their nodes.
  Schedule(const Execution &execution, const HostGraph &touched);

  /// For a sweep over some `rows` (ascending) of a symmetric graph. Each reads its neighbours, and
  /// writes only itself. Each thread gets one run, and the borders between the runs come last.
  Schedule(const Execution &execution, const HostGraph &graph, std::vector<Index> rows);

  int colours() const { return count_of(colour_starts_) - 1; }
  Span<const Chunk> chunks_of(int colour) const {
    return chunks_.span().first(colour_starts_[colour + 1]).from(colour_starts_[colour]);
  }

  /// The rows that the chunks of a sweep count through. Other chunks count the items themselves.
  const Array<Index> &rows() const { return rows_; }

  /// The rows of a sweep, as a forward loop on one thread meets them.
  std::vector<Index> sequence() const;

 private:
  /// Each stage's runs come after those of the one before. `claim` marks what an item writes.
  void colour(const Execution &execution, const HostGraph &touched, const std::vector<Index> &items,
              std::vector<std::vector<Chunk>> stages,
              FunctionRef<void(Index item, std::vector<bool> &)> claim);

  Array<Chunk> chunks_;
  Array<Index> rows_;
  std::vector<Index> colour_starts_{0};
};

}  // namespace dln
