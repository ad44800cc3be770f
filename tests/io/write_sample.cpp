// write_sample MESH FOLDER writes a series of known fields, for read_back.py to check.

#include <cstdio>

#include "base/error.hpp"
#include "io/read_mesh.hpp"
#include "io/vtk.hpp"

int main(int argc, char **argv) try {
  using namespace dln;
  if (argc != 3) fail(Fault::argument, "usage: write_sample MESH FOLDER");
  const mesh::Mesh mesh = io::read_mesh(argv[1]);
  std::vector<double> numbers(mesh.vertex_keys.begin(), mesh.vertex_keys.end());
  const auto ranks = make_single_rank();
  io::Series(*ranks, argv[2], "<a> & \"b\"")
      .write(mesh, 0.1, {{"place", mesh.dimension, mesh.points}, {"<n>, \"é\" & 'c'", 1, numbers}});
  return 0;
} catch (const std::exception &error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
