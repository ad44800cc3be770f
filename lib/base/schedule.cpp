#include "base/schedule.hpp"

#include <algorithm>

namespace dln {
namespace {

/// How many runs to cut. Neighbours get different colours, so they come in pairs.
int chunk_count(const Execution &execution, const HostGraph &touched, Schedule::Access access) {
  const bool on_gpu = execution.concurrency() > execution.threads();
  const bool sweeps = access == Schedule::Access::sweep;
  // A cell does far more work for each of its entries than a row does.
  const Index least_entries = sweeps && !on_gpu ? 5000 : 200;
  const int pairs = std::min(execution.concurrency(), touched.entries() / (2 * least_entries));
  if (pairs <= 1) return 1;
  if (on_gpu) return 2 * pairs;

  // Spare runs let a fast thread relieve a slow one. Thin ones would touch their neighbours'
  // neighbours, and need more colours.
  Index band = 1;
  for (Index item = 0; item < touched.rows(); ++item) {
    const auto [least, most] =
        std::minmax_element(touched.columns.begin() + touched.starts[item],
                            touched.columns.begin() + touched.starts[item + 1]);
    if (touched.starts[item + 1] > touched.starts[item]) band = std::max(band, *most - *least);
  }
  // A sweep reaches only half of the band, but each cut changes its order, which weakens ILU.
  const Index room = std::min(touched.column_count / (sweeps ? (band + 1) / 2 : band),
                              touched.entries() / (4 * least_entries));
  return 2 * pairs * std::clamp(room / (2 * pairs), 1, sweeps ? 3 : 16);
}

/// Runs with equal numbers of entries.
std::vector<Chunk> cut(const HostGraph &touched, int count) {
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

Schedule::Schedule(const Execution &execution, const HostGraph &touched, Access access) {
  std::vector<Chunk> waiting = cut(touched, chunk_count(execution, touched, access));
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
        if (access == Access::sweep) {
          std::fill(colour_of.begin() + chunk.begin, colour_of.begin() + chunk.end, colour);
        } else {
          std::for_each(first, last, [&](Index thing) { colour_of[thing] = colour; });
        }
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
