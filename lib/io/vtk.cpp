#include "io/vtk.hpp"

#include <cstring>
#include <filesystem>

#include "base/error.hpp"
#include "io/file.hpp"
#include "io/xml.hpp"

namespace dln::io {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the files say they are little-endian");

constexpr std::uint8_t quadratic_triangle = 22, quadratic_tetrahedron = 24;

std::string start_of_file(const char *type) {
  return text("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"", type,
              "\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n");
}

std::string describe_array(const char *type, const std::string &name, int components) {
  std::string attributes = text("type=\"", type, "\" Name=\"", escape_xml(name), "\"");
  if (components > 1) attributes += text(" NumberOfComponents=\"", components, "\"");
  return attributes;
}

int written_components(int components) {
  return components == 2 ? 3 : components;
}

/// Inline base64 keeps the file well-formed XML, which raw appended data would not.
template <class T>
void append_array(const std::string &attributes, const std::vector<T> &values, std::string &xml) {
  const std::uint64_t size = values.size() * sizeof(T);
  std::string block(sizeof size + size, '\0');
  std::memcpy(block.data(), &size, sizeof size);
  if (size > 0) std::memcpy(block.data() + sizeof size, values.data(), size);
  xml += "<DataArray " + attributes + " format=\"binary\">";
  append_base64(block, xml);
  xml += "</DataArray>\n";
}

/// Nodes x written_components(), from values on the nodes or on the vertices.
std::vector<double> on_all_nodes(const mesh::Mesh &mesh, const std::vector<double> &values,
                                 int components) {
  const std::size_t rows = values.size() / components, width = written_components(components);
  const bool linear = rows == static_cast<std::size_t>(mesh.vertex_count);
  if (rows * components != values.size() || (!linear && rows != mesh.origins.size())) {
    fail(Fault::internal, "a field of ", values.size(), " values does not fit the mesh");
  }
  std::vector<double> full(mesh.node_count() * width);
  for (std::size_t row = 0; row < rows; ++row) {
    for (int k = 0; k < components; ++k) full[row * width + k] = values[row * components + k];
  }
  if (!linear) return full;
  for (std::size_t first = 0; first < mesh.cells.size(); first += mesh.nodes_per_cell()) {
    const Index *cell = &mesh.cells[first];
    for (int edge = 0; edge < mesh::edge_count_of(mesh.dimension); ++edge) {
      const Index a = cell[mesh::edge_end(edge, 0)], b = cell[mesh::edge_end(edge, 1)];
      const Index node = cell[mesh.dimension + 1 + edge];
      for (int k = 0; k < components; ++k) {
        full[node * width + k] = (full[a * width + k] + full[b * width + k]) / 2;
      }
    }
  }
  return full;
}

std::string describe_field(const PointField &field) {
  return describe_array("Float64", field.name, written_components(field.components));
}

void append_time(double time, std::string &xml) {
  xml += "<FieldData>\n";
  append_array(describe_array("Float64", "TimeValue", 1) + " NumberOfTuples=\"1\"",
               std::vector{time}, xml);
  xml += "</FieldData>\n";
}

void append_cells(const mesh::Mesh &mesh, std::string &xml) {
  std::vector<Index> ends(mesh.cell_count());
  for (Index cell = 0; cell < count_of(ends); ++cell)
    ends[cell] = (cell + 1) * mesh.nodes_per_cell();
  const std::uint8_t type = mesh.dimension == 2 ? quadratic_triangle : quadratic_tetrahedron;
  xml += "<Cells>\n";
  append_array(describe_array("Int32", "connectivity", 1), mesh.cells, xml);
  append_array(describe_array("Int32", "offsets", 1), ends, xml);
  append_array(describe_array("UInt8", "types", 1), std::vector(ends.size(), type), xml);
  xml += "</Cells>\n";
}

std::string piece_xml(const mesh::Mesh &mesh, double time, const std::vector<PointField> &fields) {
  std::size_t doubles_per_node = 3;
  for (const PointField &field : fields) doubles_per_node += written_components(field.components);
  const std::size_t bytes = 8 * doubles_per_node * mesh.node_count() + 5 * mesh.cells.size();

  std::string xml = start_of_file("UnstructuredGrid") + "<UnstructuredGrid>\n";
  xml.reserve(bytes * 4 / 3 + 4096);
  append_time(time, xml);
  xml += text("<Piece NumberOfPoints=\"", mesh.node_count(), "\" NumberOfCells=\"",
              mesh.cell_count(), "\">\n<PointData>\n");
  for (const PointField &field : fields) {
    append_array(describe_field(field), on_all_nodes(mesh, field.values, field.components), xml);
  }
  xml += "</PointData>\n<Points>\n";
  append_array(describe_array("Float64", "Points", 3),
               on_all_nodes(mesh, mesh.points, mesh.dimension), xml);
  xml += "</Points>\n";
  append_cells(mesh, xml);
  xml += "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  return xml;
}

std::string without_vtk_extension(const std::string &path) {
  const std::string extension = std::filesystem::path(path).extension().string();
  const bool known = extension == ".vtu" || extension == ".pvtu";
  return path.substr(0, path.size() - (known ? extension.size() : 0));
}

std::string piece_path(const std::string &path, int rank) {
  return text(without_vtk_extension(path), ".rank", rank, ".vtu");
}

std::string index_xml(const std::string &path, int pieces, double time,
                      const std::vector<PointField> &fields) {
  std::string xml = start_of_file("PUnstructuredGrid") + "<PUnstructuredGrid GhostLevel=\"0\">\n";
  append_time(time, xml);
  xml += "<PPointData>\n";
  for (const PointField &field : fields) xml += "<PDataArray " + describe_field(field) + "/>\n";
  xml += "</PPointData>\n<PPoints>\n<PDataArray " + describe_array("Float64", "Points", 3) +
         "/>\n</PPoints>\n";
  for (int rank = 0; rank < pieces; ++rank) {
    const std::filesystem::path piece = piece_path(path, rank);
    xml += "<Piece Source=\"" + escape_xml(piece.filename().string()) + "\"/>\n";
  }
  return xml + "</PUnstructuredGrid>\n</VTKFile>\n";
}

}  // namespace

void write_vtk(const std::string &path, const mesh::Mesh &mesh, const Communicator &ranks,
               double time, const std::vector<PointField> &fields) {
  if (ranks.size() == 1) return write_file(path, piece_xml(mesh, time, fields));

  // The index comes last, so it never names a piece that is not there.
  ranks.agree([&] { write_file(piece_path(path, ranks.rank()), piece_xml(mesh, time, fields)); });
  ranks.agree([&] {
    if (ranks.rank() != 0) return;
    write_file(without_vtk_extension(path) + ".pvtu", index_xml(path, ranks.size(), time, fields));
  });
}

}  // namespace dln::io
