#pragma once

#include "mesh/build.hpp"

namespace dln::mesh {

/// The step of build_mesh() that checks how cells meet and fills in the facets and boundaries.
/// The cells of `mesh` need only their vertices, and raw.facets must be in those numbers.
void find_boundaries(const RawMesh &raw, Mesh &mesh);

/// Keeps the facets for which keep(position) holds, in the mesh and in its boundaries.
void filter_facets(Mesh &mesh, FunctionRef<bool(Index)> keep);

}  // namespace dln::mesh
