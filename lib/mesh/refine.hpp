#pragma once

#include "base/communicator.hpp"
#include "mesh/mesh.hpp"

namespace dln::mesh {

/// Splits every cell into 4 or 8, which follow one another. The coarse nodes become the vertices,
/// in the same order. Collective.
Mesh refine(const Mesh &coarse, const Communicator &ranks);

}  // namespace dln::mesh
