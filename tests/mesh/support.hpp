#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <string>

#include "base/error.hpp"
#include "io/file.hpp"
#include "io/read_mesh.hpp"
#include "mesh/geometry.hpp"
#include "mesh/grid.hpp"

namespace dln::test {

inline mesh::Mesh unit_grid(int dimension, int intervals) {
  return mesh::make_grid(std::vector<mesh::Axis>(dimension, {0, 1, intervals}));
}

inline std::string seed_bytes(const std::string &name) {
  return io::read_file(DLN_SOURCE_DIR "/tests/fuzz/seeds/" + name, 1 << 20);
}

/// Curved, periodic meshes: a plate with a hole, and a quarter of a cylinder.
inline mesh::Mesh curved_mesh(int dimension) {
  return io::parse_mesh(seed_bytes(dimension == 2 ? "gmsh/plate-41.msh" : "gmsh/wedge-41.msh"));
}

/// Succeeds if `work` throws that fault, with those words in its message.
inline testing::AssertionResult refuses(FunctionRef<void()> work, const std::string &words,
                                        Fault fault = Fault::mesh) {
  try {
    work();
  } catch (const Error &error) {
    const std::string message = error.what();
    if (error.fault() == fault && message.find(words) != std::string::npos) {
      return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << static_cast<int>(error.fault()) << ": " << message;
  }
  return testing::AssertionFailure() << "it was accepted";
}

/// Area or volume, by rules that are exact for the Jacobian's determinant.
inline double measure(const mesh::Mesh &mesh) {
  const int d = mesh.dimension;
  const double centre_weight = d == 2 ? 3.0 / 8 : 0, vertex_weight = d == 2 ? 1.0 / 24 : 1.0 / 240;
  const double side_weight = d == 2 ? 0 : 9.0 / 240;
  double sum = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const mesh::CellMap map(mesh, cell);
    const double third = 1.0 / 3;
    sum += centre_weight * mesh::determinant(map.jacobian({third, third, third, 0}));
    for (int i = 0; i <= d; ++i) {
      mesh::Barycentric vertex{}, side{third, third, third, third};
      vertex[i] = 1;
      side[i] = 0;
      sum += vertex_weight * mesh::determinant(map.jacobian(vertex)) +
             side_weight * mesh::determinant(map.jacobian(side));
    }
  }
  return sum;
}

/// "number name facets" for each boundary.
inline std::string list_boundaries(const mesh::Mesh &mesh) {
  std::string list;
  for (const mesh::Boundary &boundary : mesh.boundaries) {
    list += text(boundary.number, " ", boundary.name, " ", boundary.facets.size(), "; ");
  }
  return list;
}

class TemporaryFolder {
 public:
  TemporaryFolder() : path_(testing::TempDir() + "dln-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) fail(Fault::io, "cannot create ", path_);
  }
  TemporaryFolder(const TemporaryFolder &) = delete;
  TemporaryFolder &operator=(const TemporaryFolder &) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  std::string operator/(const std::string &name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

}  // namespace dln::test
