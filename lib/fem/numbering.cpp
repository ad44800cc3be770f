#include "fem/numbering.hpp"

#include <algorithm>
#include <numeric>

#include "base/graph.hpp"

namespace dln::fem {
namespace {

template <class SortKey>
std::vector<Index> sorted_by(Index count, const SortKey &sort_key) {
  std::vector<std::pair<decltype(sort_key(0)), Index>> keyed(count);
  for (Index i = 0; i < count; ++i) keyed[i] = {sort_key(i), i};
  std::sort(keyed.begin(), keyed.end());
  std::vector<Index> order(count);
  for (Index i = 0; i < count; ++i) order[i] = keyed[i].second;
  return order;
}

/// The banded number of each of the mesh's vertices.
std::vector<Index> number_vertices(const mesh::Mesh &mesh, const std::vector<Key> &keys) {
  std::vector<Index> numbers(mesh.vertex_count);
  Index count = 0;
  Key last = -1;
  for (const Index point : sorted_by(mesh.vertex_count, [&](Index i) { return keys[i]; })) {
    if (std::exchange(last, keys[point]) != keys[point]) ++count;
    numbers[point] = count - 1;
  }

  const int corners = mesh.dimension + 1;
  std::vector<Index> table(mesh.cell_count() * corners);
  for (Index i = 0; i < count_of(table); ++i) {
    table[i] = numbers[mesh.cells[i / corners * mesh.nodes_per_cell() + i % corners]];
  }
  const HostGraph cells = graph_of_table(table, corners, count);
  const std::vector<Index> order = banded_order(multiply(transpose(cells), cells));
  std::vector<Index> position(count);
  for (Index i = 0; i < count; ++i) position[order[i]] = i;
  for (Index &number : numbers) number = position[number];
  return numbers;
}

}  // namespace

Numbering::Numbering(const mesh::Mesh &mesh, const std::vector<Key> &keys)
    : node_of_point(mesh.node_count()), vertex_of_point(number_vertices(mesh, keys)) {
  vertex_keys.resize(*std::max_element(vertex_of_point.begin(), vertex_of_point.end()) + 1);
  std::vector<std::array<Index, 2>> ends(mesh.node_count());
  for (Index point = 0; point < mesh.vertex_count; ++point) {
    vertex_keys[vertex_of_point[point]] = keys[point];
    ends[point] = {vertex_of_point[point], vertex_of_point[point]};
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Index *points = &mesh.cells[cell * mesh.nodes_per_cell()];
    for (int edge = 0; edge < mesh::edge_count_of(mesh.dimension); ++edge) {
      const Index a = vertex_of_point[points[mesh::edge_end(edge, 0)]];
      const Index b = vertex_of_point[points[mesh::edge_end(edge, 1)]];
      ends[points[mesh.dimension + 1 + edge]] = {std::min(a, b), std::max(a, b)};
    }
  }

  // Each vertex is followed by the edges that lead on from it.
  const auto place = [&](Index point) {
    return std::pair(std::int64_t{ends[point][0]} * vertices() + ends[point][1], keys[point]);
  };
  for (const Index point : sorted_by(mesh.node_count(), place)) {
    if (node_keys.empty() || node_keys.back() != keys[point]) {
      node_keys.push_back(keys[point]);
      point_of_node.push_back(point);
      parents.push_back(ends[point]);
    }
    node_of_point[point] = nodes() - 1;
  }

  mesh_cells = sorted_by(mesh.cell_count(), [&](Index cell) {
    Index first = vertices();
    for (int v = 0; v <= mesh.dimension; ++v) {
      first = std::min(first, vertex_of_point[mesh.cells[cell * mesh.nodes_per_cell() + v]]);
    }
    return first;
  });
}

}  // namespace dln::fem
