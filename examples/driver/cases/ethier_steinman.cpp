// Ethier and Steinman's Beltrami flow on [-1, 1]^3.
#include <cmath>

#include "cases/exact_flow.hpp"

namespace driver::cases {

namespace {

constexpr double a = M_PI / 4, d = M_PI / 2;

// Each component follows from the one before by cycling x -> y -> z.
void velocity(const double *point, double *u) {
  for (int i = 0; i < 3; ++i) {
    const double x = point[i], y = point[(i + 1) % 3], z = point[(i + 2) % 3];
    u[i] = -a *
           (std::exp(a * x) * std::sin(a * y + d * z) + std::exp(a * z) * std::cos(a * x + d * y));
  }
}

void gradient(const double *point, double *g) {
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    const double x = point[i], y = point[j], z = point[k];
    const double first = -a * std::exp(a * x), second = -a * std::exp(a * z);
    const double p = a * y + d * z, q = a * x + d * y;
    g[3 * i + i] = a * first * std::sin(p) - a * second * std::sin(q);
    g[3 * i + j] = a * first * std::cos(p) - d * second * std::sin(q);
    g[3 * i + k] = d * first * std::cos(p) + a * second * std::cos(q);
  }
}

// Vorticity is parallel to velocity, so convection is the gradient of |u|^2 / 2.
void pressure(const double *point, double *p) {
  double u[3];
  velocity(point, u);
  *p = -(u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
}

}  // namespace

std::unique_ptr<Case> ethier_steinman(const Options &options) {
  const int64_t cells = options.cells.value_or(8);
  Settings defaults;
  defaults.nu = 1;
  defaults.t_end = 0.1;
  defaults.control = Control::fixed;
  defaults.step = 0.1 / static_cast<double>(cells << options.refine.value_or(0));
  const ExactFlow flow = {3, -1, 1, velocity, gradient, pressure, -d * d, d * d};
  return create_exact_case(flow, cells, defaults, options);
}

}  // namespace driver::cases
