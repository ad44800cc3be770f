#include "base/schedule.hpp"

#include <algorithm>
#include <numeric>

namespace dln {
namespace {

struct Limits {
  Index least_entries;  ///< In a run.
  int most_per_thread;  ///< Runs of one colour.
};

// A cell does far more work for each of its entries than a row does. Each cut changes a sweep's
// order, which weakens ILU, so a sweep gets no spare runs.
constexpr Limits for_cells{200, 16}, for_sweeps{5000, 1};

auto row_of(const HostGraph &graph, Index row) {
  const auto first = graph.columns.begin();
  return std::pair(first + graph.starts[row], first + graph.starts[row + 1]);
}

/// Neighbouring runs get different colours, so they come in pairs. A CPU gets spare ones, with
/// which a fast thread can relieve a slow one.
int chunk_count(const Execution &execution, Index entries, Index bands, const Limits &limits) {
  const bool on_gpu = execution.concurrency() > execution.threads();
  const Index least_entries = on_gpu ? 200 : limits.least_entries;
  const int pairs = std::min(execution.concurrency(), entries / (2 * least_entries));
  if (pairs <= 1) return 1;
  if (on_gpu) return 2 * pairs;
  // Runs thinner than the band would need more than two colours.
  const Index room = std::min(bands, entries / (4 * least_entries));
  return 2 * pairs * std::clamp(room / (2 * pairs), 1, limits.most_per_thread);
}

/// Runs of `items` with equal numbers of entries.
std::vector<Chunk> cut(const Execution &execution, const HostGraph &touched,
                       const std::vector<Index> &items, const Limits &limits) {
  std::vector<Index> totals{0};
  totals.reserve(items.size() + 1);
  Index band = 1;
  for (const Index item : items) {
    const auto [first, last] = row_of(touched, item);
    totals.push_back(totals.back() + static_cast<Index>(last - first));
    if (first == last || execution.threads() == 1 || limits.most_per_thread == 1) continue;
    const auto [least, most] = std::minmax_element(first, last);
    band = std::max(band, *most - *least);
  }
  const int count = chunk_count(execution, totals.back(), touched.column_count / band, limits);

  std::vector<Chunk> chunks;
  Index begin = 0;
  for (int chunk = 1; chunk <= count; ++chunk) {
    const std::int64_t entries = std::int64_t{totals.back()} * chunk / count;
    const auto after = std::upper_bound(totals.begin(), totals.end(), entries);
    const auto end = static_cast<Index>(after - totals.begin()) - 1;
    if (end > begin) chunks.push_back({std::exchange(begin, end), end});
  }
  return chunks;
}

/// Moves the rows that border on a run into it. The next run then starts behind a whole line of
/// the mesh, as it would at a wall, which more than halves what a cut costs ILU.
void take_in_borders(const HostGraph &graph, std::vector<Index> &rows, std::vector<Chunk> &chunks) {
  for (std::size_t i = 1; i < chunks.size(); ++i) {
    const Index start = rows[chunks[i].begin];
    const auto inside = std::stable_partition(rows.begin() + chunks[i].begin,
                                              rows.begin() + chunks[i].end, [&](Index row) {
                                                const auto [first, last] = row_of(graph, row);
                                                return first != last && *first < start;
                                              });
    chunks[i - 1].end = chunks[i].begin = static_cast<Index>(inside - rows.begin());
  }
}

}  // namespace

Schedule::Schedule(const Execution &execution, const HostGraph &touched) {
  std::vector<Index> items(touched.rows());
  std::iota(items.begin(), items.end(), 0);
  colour(execution, touched, items, cut(execution, touched, items, for_cells),
         [&](Index item, std::vector<bool> &taken) {
           const auto [first, last] = row_of(touched, item);
           std::for_each(first, last, [&](Index thing) { taken[thing] = true; });
         });
}

Schedule::Schedule(const Execution &execution, const HostGraph &graph, std::vector<Index> rows) {
  std::vector<Chunk> chunks = cut(execution, graph, rows, for_sweeps);
  take_in_borders(graph, rows, chunks);
  colour(execution, graph, rows, std::move(chunks),
         [](Index row, std::vector<bool> &taken) { taken[row] = true; });
  rows_ = {execution, "dln::schedule", rows};
}

void Schedule::colour(const Execution &execution, const HostGraph &touched,
                      const std::vector<Index> &items, std::vector<Chunk> waiting,
                      FunctionRef<void(Index, std::vector<bool> &)> claim) {
  std::vector<Chunk> coloured;
  while (!waiting.empty()) {
    std::vector<bool> taken(touched.column_count);
    const auto clashes = [&](Index item) {
      const auto [first, last] = row_of(touched, item);
      return std::any_of(first, last, [&](Index thing) { return taken[thing]; });
    };
    std::vector<Chunk> deferred;
    for (const Chunk &chunk : waiting) {
      if (std::any_of(items.begin() + chunk.begin, items.begin() + chunk.end, clashes)) {
        deferred.push_back(chunk);
      } else {
        for (Index i = chunk.begin; i < chunk.end; ++i) claim(items[i], taken);
        coloured.push_back(chunk);
      }
    }
    colour_starts_.push_back(count_of(coloured));
    waiting = std::move(deferred);
  }
  chunks_ = {execution, "dln::schedule", coloured};
}

std::vector<Index> Schedule::sequence() const {
  const std::vector<Index> rows = rows_.to_host();
  std::vector<Index> sequence;
  for (const Chunk &chunk : chunks_.to_host())
    sequence.insert(sequence.end(), rows.begin() + chunk.begin, rows.begin() + chunk.end);
  return sequence;
}

}  // namespace dln
