#include "base/graph.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace dln {
namespace {

/// Appends the rows that `root` reaches, level by level, and marks them with `mark`. Returns the
/// row of the last level that has the fewest neighbours.
Index visit_from(const HostGraph &graph, Index root, int mark, std::vector<int> &marks,
                 std::vector<Index> &order) {
  const auto fewer_neighbours = [&](Index a, Index b) {
    return std::pair(graph.starts[a + 1] - graph.starts[a], a) <
           std::pair(graph.starts[b + 1] - graph.starts[b], b);
  };
  std::size_t next = order.size();
  order.push_back(root);
  marks[root] = mark;
  std::size_t level_begin = next, level_end = order.size();
  for (; next < order.size(); ++next) {
    if (next == level_end) level_begin = std::exchange(level_end, order.size());
    const Index row = order[next];
    const Index known = count_of(order);
    for (Index entry = graph.starts[row]; entry < graph.starts[row + 1]; ++entry) {
      const Index neighbour = graph.columns[entry];
      if (std::exchange(marks[neighbour], mark) != mark) order.push_back(neighbour);
    }
    std::sort(order.begin() + known, order.end(), fewer_neighbours);
  }
  return *std::min_element(order.begin() + static_cast<Index>(level_begin), order.end(),
                           fewer_neighbours);
}

}  // namespace

Index checked_entry_count(std::int64_t entries) {
  if (entries > std::numeric_limits<Index>::max()) {
    fail(Fault::limit, "a matrix has more than 2^31 entries; use a coarser mesh or more ranks");
  }
  return static_cast<Index>(entries);
}

void HostGraph::close_row() {
  starts.push_back(checked_entry_count(static_cast<std::int64_t>(columns.size())));
}

Index HostGraph::find(Index row, Index column) const {
  const auto first = columns.begin();
  return static_cast<Index>(std::lower_bound(first + starts[row], first + starts[row + 1], column) -
                            first);
}

HostGraph graph_of_table(const std::vector<Index> &table, int width, Index column_count) {
  HostGraph graph{std::vector<Index>(table.size() / width + 1), table, column_count};
  for (Index row = 0; row <= graph.rows(); ++row) graph.starts[row] = row * width;
  return graph;
}

HostGraph transpose(const HostGraph &graph, std::vector<Index> *sources) {
  HostGraph result{std::vector<Index>(graph.column_count + 1), std::vector<Index>(graph.entries()),
                   graph.rows()};
  for (const Index column : graph.columns) ++result.starts[column + 1];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  if (sources != nullptr) sources->resize(graph.entries());
  std::vector<Index> next = result.starts;
  for (Index row = 0; row < graph.rows(); ++row) {
    for (Index entry = graph.starts[row]; entry < graph.starts[row + 1]; ++entry) {
      const Index target = next[graph.columns[entry]]++;
      result.columns[target] = row;
      if (sources != nullptr) (*sources)[target] = entry;
    }
  }
  return result;
}

HostGraph multiply(const HostGraph &left, const HostGraph &right) {
  HostGraph result;
  result.column_count = right.column_count;
  result.starts.reserve(left.starts.size());
  std::vector<Index> last_row(right.column_count, -1);
  for (Index row = 0; row < left.rows(); ++row) {
    for (Index entry = left.starts[row]; entry < left.starts[row + 1]; ++entry) {
      const Index middle = left.columns[entry];
      for (Index other = right.starts[middle]; other < right.starts[middle + 1]; ++other) {
        const Index column = right.columns[other];
        if (std::exchange(last_row[column], row) != row) result.columns.push_back(column);
      }
    }
    std::sort(result.columns.begin() + result.starts.back(), result.columns.end());
    result.close_row();
  }
  return result;
}

std::vector<Index> banded_order(const HostGraph &graph) {
  std::vector<Index> order;
  order.reserve(graph.rows());
  std::vector<int> marks(graph.rows());
  for (Index seed = 0; seed < graph.rows(); ++seed) {
    if (marks[seed] != 0) continue;
    // Each search starts where the last one ended, which finds a far end of the component (George
    // and Liu).
    constexpr int searches = 3;
    const std::size_t done = order.size();
    Index root = seed;
    for (int search = 1; search <= searches; ++search) {
      order.resize(done);
      root = visit_from(graph, root, search, marks, order);
    }
  }
  std::reverse(order.begin(), order.end());
  return order;
}

}  // namespace dln
