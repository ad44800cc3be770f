#include "base/schedule.hpp"

#include <algorithm>

namespace dln {
namespace {

/// Runs with equal numbers of entries.
std::vector<Chunk> cut(const Execution &execution, const HostGraph &touched) {
  const bool on_gpu = execution.concurrency() > execution.threads();
  const Index least_entries = on_gpu ? 200 : 5000;
  const int pairs = std::min(execution.concurrency(), touched.entries() / (2 * least_entries));
  const int count = pairs > 1 ? 2 * pairs : 1;

  std::vector<Chunk> chunks;
  Index begin = 0;
  for (int chunk = 1; chunk <= count; ++chunk) {
    const std::int64_t entries = std::int64_t{touched.entries()} * chunk / count;
    const auto after = std::upper_bound(touched.starts.begin(), touched.starts.end(), entries);
    const auto end = static_cast<Index>(after - touched.starts.begin()) - 1;
    if (end > begin) chunks.push_back({std::exchange(begin, end), end});
  }
  return chunks;
}

}  // namespace

Schedule::Schedule(const Execution &execution, const HostGraph &touched) {
  std::vector<Chunk> waiting = cut(execution, touched);
  std::vector<Chunk> ordered;
  std::vector<int> colour_of(touched.column_count, -1);
  for (int colour = 0; !waiting.empty(); ++colour) {
    std::vector<Chunk> deferred;
    for (const Chunk &chunk : waiting) {
      const auto first = touched.columns.begin() + touched.starts[chunk.begin];
      const auto last = touched.columns.begin() + touched.starts[chunk.end];
      if (std::any_of(first, last, [&](Index thing) { return colour_of[thing] == colour; })) {
        deferred.push_back(chunk);
      } else {
        std::for_each(first, last, [&](Index thing) { colour_of[thing] = colour; });
        ordered.push_back(chunk);
      }
    }
    colour_starts_.push_back(count_of(ordered));
    waiting = std::move(deferred);
  }
  chunks_ = Array<Chunk>(execution, "dln::schedule", ordered);
}

std::vector<Index> Schedule::positions() const {
  std::vector<Index> positions;
  Index next = 0;
  for (const Chunk &chunk : chunks_.to_host()) {
    positions.resize(std::max(count_of(positions), chunk.end));
    for (Index item = chunk.begin; item < chunk.end; ++item) positions[item] = next++;
  }
  return positions;
}

}  // namespace dln
