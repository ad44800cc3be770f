#pragma once

#include <vector>

#include "base/array.hpp"

namespace dln {

/// Throws Fault::limit if an Index cannot count so many.
Index checked_entry_count(std::int64_t entries);

/// The pattern of a sparse matrix in compressed rows, with ascending columns.
struct HostGraph {
  std::vector<Index> starts{0};
  std::vector<Index> columns;
  Index column_count = 0;

  Index rows() const { return count_of(starts) - 1; }
  Index entries() const { return count_of(columns); }

  /// Ends the row whose columns have just been appended.
  void close_row();

  /// The position of an entry that exists.
  Index find(Index row, Index column) const;
};

/// A table of `width` columns in each row, such as the nodes of cells. Its rows are not sorted.
HostGraph graph_of_table(const std::vector<Index> &table, int width, Index column_count);

/// `sources`, if given, receives the position in `graph` of each entry of the result.
HostGraph transpose(const HostGraph &graph, std::vector<Index> *sources = nullptr);

/// The pattern of the matrix product.
HostGraph multiply(const HostGraph &left, const HostGraph &right);

/// The rows of a symmetric graph in reverse Cuthill-McKee order, which keeps neighbours close.
std::vector<Index> banded_order(const HostGraph &graph);

/// A HostGraph in device memory.
struct Graph {
  Graph() = default;
  Graph(const Execution &execution, const char *label, const HostGraph &host)
      : starts(execution, label, host.starts),
        columns(execution, label, host.columns),
        column_count(host.column_count) {}

  HostGraph to_host() const { return {starts.to_host(), columns.to_host(), column_count}; }
  Index rows() const { return count_of(starts) - 1; }
  Index entries() const { return count_of(columns); }

  Array<Index> starts;
  Array<Index> columns;
  Index column_count = 0;
};

}  // namespace dln
