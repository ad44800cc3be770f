#include "io/read_mesh.hpp"

#include "io/encoding.hpp"
#include "io/file.hpp"
#include "io/mesh_file.hpp"
#include "mesh/limits.hpp"

namespace dln::io {
namespace {

bool starts_with(std::string_view bytes, std::string_view start) {
  return bytes.substr(0, start.size()) == start;
}

bool has_three_counts(Scanner line) {
  for (int i = 0; i < 3; ++i) {
    if (line.at_end() || line.word().find_first_not_of("0123456789") != std::string_view::npos) {
      return false;
    }
  }
  return line.at_end();
}

MeshFile read_any_format(std::string_view bytes) {
  using namespace std::string_view_literals;
  Scanner in(bytes);
  if (in.at_end()) fail(Fault::mesh, "the file is empty; export the mesh again");
  if (starts_with(bytes, "\x1F\x8B") || starts_with(bytes, "PK\3\4")) {
    fail(Fault::mesh, "the file is compressed; unpack it first");
  }
  if (starts_with(bytes, "\1\0\0\0"sv) || starts_with(bytes, "\0\0\0\1"sv)) {
    fail(Fault::mesh, "the file looks like a binary Medit mesh (.meshb); save it as text (.mesh)");
  }
  if (has_three_counts(Scanner(Scanner(in).rest_of_line()))) return read_freefem(in);

  constexpr int most_title_lines = 20;
  for (int line = 0; line <= most_title_lines && !in.at_end(); ++line) {
    if (in.peek()[0] == '$') return read_gmsh(in);
    if (in.peek() == "MeshVersionFormatted" || in.peek() == "Dimension") return read_medit(in);
    in.rest_of_line();
  }
  fail(Fault::mesh,
       "the file is not a Gmsh (.msh), FreeFem (.msh) or Medit (.mesh) mesh; mesh a "
       ".geo file with gmsh -2 or -3, and convert other formats with Gmsh or meshio");
}

}  // namespace

mesh::Mesh parse_mesh(std::string bytes) {
  remove_byte_order_mark(bytes);
  MeshFile file = read_any_format(bytes);
  std::string().swap(bytes);
  return make_mesh(std::move(file));
}

mesh::Mesh read_mesh(const std::string &path) {
  std::string bytes = read_file(path, mesh::max_file_bytes);
  try {
    return parse_mesh(std::move(bytes));
  } catch (const Error &error) {
    fail(error.fault(), "cannot use '", path, "': ", error.what());
  }
}

}  // namespace dln::io
