#pragma once

#include "mesh/build.hpp"

namespace dln::mesh {

/// The step of build_mesh() that checks how cells meet and fills in the facets and boundaries.
/// The cells of `mesh` need only their vertices, and raw.facets must be in those numbers.
void find_boundaries(const RawMesh &raw, Mesh &mesh);

}  // namespace dln::mesh
