// Medit's .mesh, in text: keywords, most of them followed by a count and that many lines.

#include "io/mesh_file.hpp"

namespace dln::io {
namespace {

struct Section {
  std::string_view keyword;
  int dimension;        ///< Of a simplex.
  const char *refusal;  ///< What to call any other shape.
};

constexpr Section element_sections[] = {
    {"edges", 1, nullptr},         {"triangles", 2, nullptr},
    {"tetrahedra", 3, nullptr},    {"quadrilaterals", 0, "quadrilaterals"},
    {"hexahedra", 0, "hexahedra"}, {"prisms", 0, "prisms"},
    {"pentahedra", 0, "prisms"},   {"pyramids", 0, "pyramids"}};

std::string lower_case(std::string_view word) {
  std::string lower(word);
  for (char &c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

/// Reads a section if its keyword names elements, as "triangles" and "trianglesp2" do.
void read_if_elements(Scanner &in, std::string_view keyword, MeshFile &file) {
  int order = 1;
  const std::size_t size = keyword.size();
  if (size > 2 && (keyword[size - 2] == 'p' || keyword[size - 2] == 'q') && keyword.back() >= '1' &&
      keyword.back() <= '9') {
    order = keyword.back() - '0';
    keyword.remove_suffix(2);
  }
  for (const Section &section : element_sections) {
    if (keyword != section.keyword) continue;
    const std::int64_t count = in.integer();
    if (count == 0) return;
    if (section.refusal != nullptr) refuse_shape(section.refusal);
    if (order > 2) refuse_order(order);
    file.read_labelled_elements(in, count, {section.dimension, order});
  }
}

}  // namespace

MeshFile read_medit(Scanner &in) {
  MeshFile file;
  std::int64_t dimension = 0;
  // The numbers of other sections go by as unknown words.
  while (!in.at_end()) {
    const std::string keyword = lower_case(in.word());
    if (keyword == "end") return file;
    if (keyword[0] == '"') {
      if (keyword.size() == 1 || keyword.back() != '"') in.rest_of_line();
    } else if (keyword == "dimension") {
      dimension = in.integer();
    } else if (keyword == "vertices") {
      if (dimension != 2 && dimension != 3) in.refuse("put Dimension 2 or 3 before Vertices");
      if (!file.points.empty()) in.refuse("Vertices occurs twice; keep one mesh in a file");
      file.read_labelled_points(in, in.integer(), static_cast<int>(dimension));
    } else {
      read_if_elements(in, keyword, file);
    }
  }
  in.refuse("the keyword End is missing, so the file may be cut off; export it again, or add End");
}

}  // namespace dln::io
