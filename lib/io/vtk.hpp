#pragma once

#include <string>
#include <vector>

#include "base/communicator.hpp"
#include "mesh/mesh.hpp"

namespace dln::io {

/// A field on this rank's nodes (nodes x components), or on its vertices if it is linear.
struct PointField {
  std::string name;
  int components;
  std::vector<double> values;
};

/// Writes quadratic cells as a VTU file, or on several ranks as a PVTU file (its extension
/// is made .pvtu) with its pieces beside it. Vectors of two components get a third. Collective.
void write_vtk(const std::string &path, const mesh::Mesh &mesh, const Communicator &ranks,
               double time, const std::vector<PointField> &fields);

/// A PVD file and its frames. Both are whole at every moment. Collective.
class Series {
 public:
  /// Starts an empty series, and creates the folder. An old series stays until the first write.
  Series(const Communicator &ranks, std::string folder, std::string name);

  /// Takes over the frames up to `time` of the series in the folder, if there is one.
  void resume(double time);

  /// Adds a frame, in place of any at that time or later.
  void write(const mesh::Mesh &mesh, double time, const std::vector<PointField> &fields);

 private:
  struct Frame {
    double time;
    std::string file;
  };

  std::string path_of(const std::string &file) const;
  std::string unused_file(const std::vector<Frame> &frames) const;
  std::vector<Frame> read_index() const;
  void write_index(const std::vector<Frame> &frames) const;

  const Communicator &ranks_;
  std::string folder_;
  std::string name_;
  std::vector<Frame> frames_;
  bool index_is_current_ = false;  ///< Whether the PVD file lists no frames but these.
};

}  // namespace dln::io
