#include "mesh/mesh.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <optional>

#include "base/error.hpp"

namespace dln::mesh {
namespace {

std::optional<std::int32_t> as_number(const std::string &word) {
  std::int32_t number = 0;
  const char *end = word.data() + word.size();
  const auto result = std::from_chars(word.data(), end, number);
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return number;
}

std::string list_boundaries(const Mesh &mesh) {
  constexpr std::size_t most_listed = 40;
  std::string list = "the boundaries are";
  for (std::size_t i = 0; i < mesh.boundaries.size(); ++i) {
    if (i == most_listed) return text(list, " and ", mesh.boundaries.size() - i, " more");
    const Boundary &boundary = mesh.boundaries[i];
    list += text(i == 0 ? " " : ", ", boundary.number);
    if (!boundary.name.empty()) list += text(" \"", boundary.name, "\"");
  }
  return list;
}

void sort_distinct(std::vector<Index> &values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace

std::vector<Index> select_facets(const Mesh &mesh, const std::string &boundary) {
  std::vector<Index> facets;
  if (boundary == "*") {
    facets.resize(mesh.facets.size());
    std::iota(facets.begin(), facets.end(), 0);
    return facets;
  }
  const std::optional<std::int32_t> number = as_number(boundary);
  const auto matches = [&](const Boundary &group) {
    return number == group.number || (!boundary.empty() && group.name == boundary);
  };

  int found = 0;
  bool by_number = false;
  for (const Boundary &group : mesh.boundaries) {
    if (!matches(group)) continue;
    ++found;
    by_number = by_number || number == group.number;
    facets.insert(facets.end(), group.facets.begin(), group.facets.end());
  }
  if (found > 1 && by_number) {
    fail(Fault::argument, "\"", boundary, "\" is the number of one boundary and the name of ",
         "another; rename that one; ", list_boundaries(mesh));
  }
  if (found > 1) sort_distinct(facets);
  if (found > 0) return facets;

  if (std::any_of(mesh.interior_groups.begin(), mesh.interior_groups.end(), matches)) {
    fail(Fault::argument, "the group \"", boundary, "\" has no facet on the boundary: it lies ",
         "inside the domain or apart from it; to make it a wall, cut it out of the domain; ",
         list_boundaries(mesh));
  }
  fail(Fault::argument, "the mesh has no boundary \"", boundary, "\"; ", list_boundaries(mesh));
}

void rename_boundary(Mesh &mesh, std::int32_t number, const std::string &name) {
  const auto found = std::find_if(mesh.boundaries.begin(), mesh.boundaries.end(),
                                  [&](const Boundary &group) { return group.number == number; });
  if (found == mesh.boundaries.end()) {
    fail(Fault::argument, "the mesh has no boundary ", number, "; ", list_boundaries(mesh));
  }
  if (name == "*" || as_number(name).value_or(number) != number) {
    fail(Fault::argument, "the name \"", name, "\" would select other facets; choose a word");
  }
  found->name = name;
}

std::vector<Index> nodes_on(const Mesh &mesh, const std::vector<Index> &facets) {
  const int nodes_per_facet = node_count_of(mesh.dimension - 1);
  std::vector<Index> nodes;
  nodes.reserve(facets.size() * nodes_per_facet);
  for (const Index facet : facets) {
    for (int i = 0; i < nodes_per_facet; ++i) nodes.push_back(mesh.node_of(mesh.facets[facet], i));
  }
  sort_distinct(nodes);
  return nodes;
}

std::vector<Key> node_keys(const Mesh &mesh) {
  std::vector<Key> keys(mesh.node_count());
  std::copy(mesh.vertex_keys.begin(), mesh.vertex_keys.end(), keys.begin());
  for (std::size_t first = 0; first < mesh.cells.size(); first += mesh.nodes_per_cell()) {
    const Index *cell = &mesh.cells[first];
    for (int edge = 0; edge < edge_count_of(mesh.dimension); ++edge) {
      keys[cell[mesh.dimension + 1 + edge]] =
          edge_key(keys[cell[edge_end(edge, 0)]], keys[cell[edge_end(edge, 1)]]);
    }
  }
  return keys;
}

}  // namespace dln::mesh
