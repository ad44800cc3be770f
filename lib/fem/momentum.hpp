#pragma once

#include "fem/space.hpp"

namespace dln::fem {

/// Assembles the scalar matrix that all velocity components share:
///
///     mass (u, v) + viscosity (grad u, grad v) + (w . grad u, v) + ((div w) u, v) / 2
///
/// On a straight cell it needs no quadrature, but only a table of the reference cell's integrals.
class MomentumAssembler {
 public:
  explicit MomentumAssembler(const Space &space);

  /// `values` follows Space::node_to_node. An empty `w` leaves convection out.
  void assemble(double mass, double viscosity, Span<const double> w, Vector &values) const;

 private:
  const Space &space_;
  Vector table_;
};

/// Assembles -(p w, grad q) on Space::vertex_to_vertex, with w constant in each cell. It is the
/// convection of the pressure preconditioner; this form has the right condition at inlets.
void assemble_pressure_convection(const Space &space, Span<const double> w, Array<float> &values);

}  // namespace dln::fem
