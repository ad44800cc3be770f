#include "io/mesh_file.hpp"

#include <algorithm>
#include <numeric>

#include "mesh/build.hpp"
#include "mesh/limits.hpp"

namespace dln::io {
namespace {

using namespace mesh;  // For the arithmetic of points.

constexpr const char *plural_of[] = {"points", "lines", "triangles", "tetrahedra"};

int dimension_of_cells(const MeshFile &file) {
  if (!file.elements[3].tags.empty()) return 3;
  if (!file.elements[2].tags.empty()) return 2;
  if (file.elements[1].tags.empty()) {
    fail(Fault::mesh,
         "the file has no triangles or tetrahedra; mesh the geometry before saving "
         "it (gmsh -2 or gmsh -3)");
  }
  fail(Fault::mesh,
       "the file has boundary lines but no cells; Gmsh saves only elements in physical "
       "groups, so add a Physical Surface for the fluid, and mesh with gmsh -2");
}

/// Marks each cell that has an earlier one's vertices under another tag.
std::vector<bool> find_repeats(const Elements &cells, int width) {
  std::vector<bool> repeated(cells.tags.size());
  const auto &tags = cells.tags;
  if (std::equal(tags.begin() + 1, tags.end(), tags.begin())) return repeated;

  const auto row = [&](Index cell) { return cells.vertices.data() + cell * width; };
  std::vector<Index> order(tags.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return std::lexicographical_compare(row(a), row(a + 1), row(b), row(b + 1));
  });
  for (std::size_t i = 1; i < order.size(); ++i) {
    const Index a = order[i - 1], b = order[i];
    repeated[b] = tags[a] != tags[b] && std::equal(row(a), row(a + 1), row(b));
  }
  return repeated;
}

void take_cells(const MeshFile &file, mesh::RawMesh &raw) {
  const Elements &cells = file.elements[raw.dimension];
  const int vertices = raw.dimension + 1;
  const int edges = cells.edge_nodes.empty() ? 0 : mesh::edge_count_of(raw.dimension);
  if (cells.edge_nodes.size() != cells.tags.size() * edges) {
    fail(Fault::mesh, "the file mixes cells of order 1 and 2; save them all with one order");
  }
  raw.order = edges == 0 ? 1 : 2;
  const std::vector<bool> repeated =
      file.repeats_cells ? find_repeats(cells, vertices) : std::vector<bool>(cells.tags.size());
  raw.cells.reserve(cells.vertices.size() + cells.edge_nodes.size());
  for (std::size_t c = 0; c < repeated.size(); ++c) {
    if (repeated[c]) continue;
    for (int i = 0; i < vertices; ++i) raw.cells.push_back(cells.vertices[c * vertices + i]);
    for (int i = 0; i < edges; ++i) raw.cells.push_back(cells.edge_nodes[c * edges + i]);
    raw.cell_numbers.push_back(cells.numbers[c]);
  }
}

void require_flat(const MeshFile &file, const mesh::RawMesh &raw) {
  mesh::Box box;
  for (const Index point : raw.cells) box.include(file.points[point]);
  const Point size = box.high - box.low;
  if (size[2] > 1e-6 * std::max(size[0], size[1]) + 1e-14 * std::abs(box.low[2])) {
    fail(Fault::mesh,
         "the file has no tetrahedra, and its triangles do not lie in a plane of "
         "constant z; for a 3D flow add a Physical Volume and mesh with gmsh -3, "
         "and for a 2D flow rotate the mesh into the xy plane");
  }
}

void take_periodic_links(const std::vector<PeriodicLink> &links, mesh::Mesh &built) {
  constexpr int most_shifts = 64;
  auto &shifts = built.periodic_shifts;
  for (const PeriodicLink &link : links) {
    if (link.dimension != built.dimension - 1) continue;  // Those of its rim follow from it.
    if (!link.shift) {
      built.has_periodic_rotation = true;
      continue;
    }
    Point shift = *link.shift;
    if (built.dimension == 2) shift[2] = 0;
    const double tolerance = 1e-5 * mesh::norm(shift);
    const auto is_same = [&](const Point &known) {
      return std::min(mesh::norm(known - shift), mesh::norm(known + shift)) <= tolerance;
    };
    if (tolerance == 0 || std::any_of(shifts.begin(), shifts.end(), is_same)) continue;
    shifts.push_back(shift);
    if (shifts.size() > most_shifts) {
      fail(Fault::limit, "the file has more than ", most_shifts,
           " periodic translations; remove its $Periodic section");
    }
  }
}

}  // namespace

void MeshFile::add_point(const Scanner &in, const Point &point) {
  for (const double x : point) {
    if (!(std::abs(x) <= mesh::max_coordinate)) {
      in.refuse("a node has the coordinate ", x, "; coordinates must be finite and at most ",
                mesh::max_coordinate, " in size");
    }
  }
  points.push_back(point);
  mesh::require_at_most("nodes", count_of(points), mesh::max_points);
}

void MeshFile::add_element(Shape shape, const ElementNodes &nodes, std::int64_t number,
                           std::int32_t tag) {
  Elements &list = elements[shape.dimension];
  mesh::require_at_most("elements", count_of(list.tags) + 1, mesh::max_elements);
  for (int i = 0; i < shape.node_count(); ++i) {
    (i <= shape.dimension ? list.vertices : list.edge_nodes).push_back(nodes[i]);
  }
  list.numbers.push_back(number);
  list.tags.push_back(tag);
}

void MeshFile::read_labelled_points(Scanner &in, std::int64_t count, int dimension) {
  points.reserve(in.checked_count(count, "nodes", mesh::max_points, dimension + 1));
  for (std::int64_t i = 0; i < count; ++i) {
    Point point{};
    for (int k = 0; k < dimension; ++k) point[k] = in.real();
    add_point(in, point);
    in.integer();
  }
}

void MeshFile::read_labelled_elements(Scanner &in, std::int64_t count, Shape shape) {
  in.checked_count(count, plural_of[shape.dimension], mesh::max_cells(std::max(shape.dimension, 2)),
                   shape.node_count() + 1);
  for (std::int64_t number = 1; number <= count; ++number) {
    ElementNodes nodes{};
    for (int i = 0; i < shape.node_count(); ++i) {
      const std::int64_t point = in.integer();
      if (point < 1 || point > count_of(points)) {
        in.refuse("an element uses vertex ", point, ", but the vertices so far are numbered 1 to ",
                  points.size(), "; export the file again");
      }
      nodes[i] = static_cast<Index>(point - 1);
    }
    add_element(shape, nodes, number, in.tag());
  }
}

mesh::Mesh make_mesh(MeshFile file) {
  mesh::RawMesh raw;
  const int d = raw.dimension = dimension_of_cells(file);
  take_cells(file, raw);
  if (d == 2) require_flat(file, raw);
  raw.points.reserve(file.points.size() * d);
  for (const Point &point : file.points) {
    for (int k = 0; k < d; ++k) raw.points.push_back(point[k]);
  }
  raw.facets = std::move(file.elements[d - 1].vertices);
  raw.tags = std::move(file.elements[d - 1].tags);
  raw.names = std::move(file.elements[d - 1].names);
  raw.allow_stray_facets = true;  // They bound a region that was not saved.

  const std::vector<PeriodicLink> links = std::move(file.links);
  file = {};
  mesh::Mesh built = mesh::build_mesh(std::move(raw));
  take_periodic_links(links, built);
  return built;
}

void refuse_shape(const char *shapes) {
  fail(Fault::mesh, "the mesh has ", shapes,
       ", but only triangles and tetrahedra can be used; in "
       "Gmsh, remove Recombine and set Mesh.RecombineAll = 0");
}

void refuse_order(int order) {
  fail(Fault::mesh, "the mesh has elements of order ", order,
       ", but only orders 1 and 2 can be used; mesh again with gmsh -order 2");
}

}  // namespace dln::io
