// Flows in a square or a cube whose solution is known, measured in the conventions of W. Pei,
// "The Semi-implicit DLN Algorithm for the Navier Stokes Equations".
#pragma once

#include <memory>

#include "case.hpp"
#include "field.hpp"

namespace driver::cases {

/// u = velocity(x) F and p = pressure(x) F^2, with F = exp(growth nu t). The velocity is an
/// eigenfunction of -Laplace, and the pressure balances convection, so the force that sustains
/// the flow is (growth + eigenvalue) nu u.
struct ExactFlow {
  int dimension;
  double low, high;  // The extent of the domain along each axis.
  Shape velocity, gradient, pressure;
  double growth, eigenvalue;
};

std::unique_ptr<Case> create_exact_case(const ExactFlow &flow, int64_t cells,
                                        const Settings &defaults, const Options &options);

}  // namespace driver::cases
