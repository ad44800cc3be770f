#pragma once

// What the readers of all formats gather, and how it becomes a mesh.

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/scanner.hpp"
#include "mesh/geometry.hpp"

namespace dln::io {

struct Shape {
  int dimension;
  int order;
  int node_count() const { return order == 1 ? dimension + 1 : mesh::node_count_of(dimension); }
};

/// The points of one element, in the order of mesh/simplex.hpp.
using ElementNodes = std::array<Index, mesh::node_count_of(3)>;

/// All elements of one dimension.
struct Elements {
  std::vector<Index> vertices;
  std::vector<Index> edge_nodes;  ///< Of those that have them.
  std::vector<std::int64_t> numbers;
  std::vector<std::int32_t> tags;
  std::map<std::int32_t, std::string> names;
};

struct PeriodicLink {
  int dimension;
  std::optional<mesh::Point> shift;  ///< Empty if the link is not a translation.
};

struct MeshFile {
  std::vector<mesh::Point> points;
  std::array<Elements, 4> elements;  ///< By dimension.
  std::vector<PeriodicLink> links;

  /// Whether a cell occurs once for each of its tags.
  bool repeats_cells = false;

  void add_point(const Scanner &in, const mesh::Point &point);
  void add_element(Shape shape, const ElementNodes &nodes, std::int64_t number, std::int32_t tag);

  /// Reads lines of `dimension` coordinates and a label, as FreeFem and Medit write them.
  void read_labelled_points(Scanner &in, std::int64_t count, int dimension);

  /// Likewise for lines of point numbers, counted from 1, and a label.
  void read_labelled_elements(Scanner &in, std::int64_t count, Shape shape);
};

/// The elements of the highest dimension are the cells, and those of the next tag the boundary.
mesh::Mesh make_mesh(MeshFile file);

[[noreturn]] void refuse_shape(const char *shapes);
[[noreturn]] void refuse_order(int order);

// The formats. Each reader takes a scanner at the start of the file.
MeshFile read_gmsh(Scanner &in);
MeshFile read_freefem(Scanner &in);
MeshFile read_medit(Scanner &in);

}  // namespace dln::io
