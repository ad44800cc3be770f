#pragma once

// Measurements of fields. Each is collective and gives the result for the whole mesh.

#include "fem/space.hpp"

namespace dln::fem {

struct GradientNorms {
  double gradient;
  double divergence;
};
GradientNorms gradient_norms(const Space &space, Span<const double> velocity);

/// The most node spacings that the velocity crosses in unit time.
double crossing_rate(const Space &space, Span<const double> velocity);

/// What convecting with w instead of u leaves out: estimates of |e| and of
/// |e . grad u + (div e) u / 2|, where e = w - u.
struct ConvectionDefect {
  double mismatch;
  double defect;
};
ConvectionDefect convection_defect(const Space &space, Span<const double> u, Span<const double> w);

/// The points of the degree-5 rule, cell after cell: points x dimension.
std::vector<double> quadrature_points(const Space &space);

/// L2 distances to a field given at the quadrature points.
double velocity_error(const Space &space, Span<const double> velocity, Span<const double> exact);
double gradient_error(const Space &space, Span<const double> velocity, Span<const double> exact);
double pressure_error(const Space &space, Span<const double> pressure, Span<const double> exact,
                      bool ignore_mean);

/// The curl at the nodes, averaged over their cells by volume. It is laid out like a velocity; in
/// 2D only the first component counts.
Vector vorticity(const Space &space, Span<const double> velocity);

}  // namespace dln::fem
