// Orders of convergence, the energy balance, and what must not change the answer.

#include <algorithm>
#include <numeric>
#include <random>

#include "flow/support.hpp"

namespace flow_test {
namespace {

/// A flow that P2-P1 holds exactly, force included, so that only time makes an error.
namespace sheared {
constexpr double nu = 0.01;
Numbers velocity(double t, const Point &x) {
  return {std::cos(2 * t) * x[1] * x[1], 1 + std::sin(t)};
}
Numbers pressure(double t, const Point &x) {
  return {std::exp(t) * (x[0] - x[1])};
}
Numbers force(double t, const Point &x) {
  const double shear = std::cos(2 * t);
  return {-2 * std::sin(2 * t) * x[1] * x[1] + 2 * shear * ((1 + std::sin(t)) * x[1] - nu) +
              std::exp(t),
          std::cos(t) - std::exp(t)};
}

/// Root mean squares over the steps after the start, of the errors of velocity, pressure and force.
std::array<double, 3> errors(double theta, dln_scheme scheme, int count) {
  Flow flow(Shape(3, 3), nu);
  flow.set(dln_problem_set_velocity, "*", velocity);
  flow.set_force(force);
  check(dln_stepper_set_theta(flow.stepper(), theta));
  check(dln_stepper_set_scheme(flow.stepper(), scheme));
  flow.start(velocity);
  std::mt19937 random(7);
  std::array<double, 3> squares{};
  for (int step = 0; step < count; ++step) {
    const double k = (0.4 + 1.2 * std::ldexp(random(), -32)) / count;
    flow.steps(1, k);
    if (step < count / 5) continue;
    const double t = flow.value(DLN_VALUE_TIME);
    squares[0] += k * std::pow(flow.error(dln_stepper_get_velocity_error, velocity), 2);
    squares[1] += k * std::pow(flow.error(dln_stepper_get_pressure_error, pressure), 2);
    squares[2] += k * std::pow(flow.force("top")[1] + std::exp(t) / 2, 2);
  }
  return {std::sqrt(squares[0]), std::sqrt(squares[1]), std::sqrt(squares[2])};
}
}  // namespace sheared

TEST(Accuracy, IsSecondOrderOnRandomSteps) {
  for (const dln_scheme scheme : {DLN_SCHEME_AUTO, DLN_SCHEME_SEMI, DLN_SCHEME_FULL}) {
    for (const double theta : {0.0, 2.0 / 3, 2 / std::sqrt(5.0), 1.0}) {
      const auto coarse = sheared::errors(theta, scheme, 80),
                 fine = sheared::errors(theta, scheme, 640);
      for (int i = 0; i < 3; ++i) {
        EXPECT_GT(std::log2(coarse[i] / fine[i]) / 3, 1.8)
            << "scheme " << scheme << ", theta " << theta << ", error " << i;
      }
    }
  }
}

/// Ethier and Steinman's flow with nu = 1.
namespace beltrami {
constexpr double a = M_PI / 4, d = M_PI / 2;
Numbers velocity(double t, const Point &p) {
  Numbers u(3);
  for (int i = 0; i < 3; ++i) {
    const double x = p[i], y = p[(i + 1) % 3], z = p[(i + 2) % 3];
    u[i] = -a *
           (std::exp(a * x) * std::sin(a * y + d * z) + std::exp(a * z) * std::cos(a * x + d * y)) *
           std::exp(-d * d * t);
  }
  return u;
}
Numbers pressure(double t, const Point &p) {
  const Numbers u = velocity(t, p);
  return {-(u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2};
}
Numbers gradient(double t, const Point &p) {
  constexpr double h = 1e-5;
  Numbers result(9);
  for (int j = 0; j < 3; ++j) {
    Point ahead = p, behind = p;
    ahead[j] += h;
    behind[j] -= h;
    const Numbers front = velocity(t, ahead), back = velocity(t, behind);
    for (int i = 0; i < 3; ++i) result[3 * i + j] = (front[i] - back[i]) / (2 * h);
  }
  return result;
}
std::array<double, 3> errors(int cells) {
  Flow flow(Shape(cells, cells, cells).mapped([](const Point &x) {
    return Point{2 * x[0] - 1, 2 * x[1] - 1, 2 * x[2] - 1};
  }),
            1);
  flow.set(dln_problem_set_velocity, "*", velocity);
  flow.start(velocity);
  flow.steps(10, 0.002);
  return {flow.error(dln_stepper_get_velocity_error, velocity),
          flow.error(dln_stepper_get_gradient_error, gradient),
          flow.error(dln_stepper_get_pressure_error, pressure)};
}
}  // namespace beltrami

TEST(Accuracy, HasTaylorHoodsOrdersIn3D) {
  const auto coarse = beltrami::errors(3), fine = beltrami::errors(6);
  EXPECT_GT(std::log2(coarse[0] / fine[0]), 2.8);
  EXPECT_GT(std::log2(coarse[1] / fine[1]), 1.9);
  EXPECT_GT(std::log2(coarse[2] / fine[2]), 1.9);
}

void expect_energy_balance(const Shape &shape, double theta, dln_scheme scheme) {
  Flow flow(shape, 1e-3);
  check(dln_stepper_set_theta(flow.stepper(), theta));
  check(dln_stepper_set_scheme(flow.stepper(), scheme));
  check(dln_stepper_set_start(flow.stepper(), DLN_START_MIDPOINT));
  check(dln_stepper_set_linear_tolerance(flow.stepper(), 1e-13));
  flow.start(eddy);
  double previous = 0.1;
  flow.steps(1, previous);
  const double first_energy = flow.value(DLN_VALUE_G_ENERGY);
  for (const double k : {1e-4, 0.1, 1e-4, 1e-4, 3e-3, 0.2, 0.01, 1e-5, 0.01}) {
    const double before = flow.value(DLN_VALUE_G_ENERGY);
    ASSERT_EQ(dln_stepper_step_by(flow.stepper(), k), DLN_OK)
        << "k " << k << ": " << dln_get_last_error();
    const double k_hat = (1 + theta) / 2 * k + (1 - theta) / 2 * std::exchange(previous, k);
    const double dissipated = k_hat * (flow.value(DLN_VALUE_NUMERICAL_DISSIPATION) +
                                       flow.value(DLN_VALUE_PHYSICAL_DISSIPATION));
    EXPECT_GT(dissipated, 0);
    EXPECT_NEAR(before - flow.value(DLN_VALUE_G_ENERGY), dissipated, 1e-11 * first_energy)
        << "k " << k;
  }
}

TEST(Energy, BalancesAtStepRatiosOfAThousand) {
  for (const dln_scheme scheme : {DLN_SCHEME_AUTO, DLN_SCHEME_SEMI, DLN_SCHEME_FULL}) {
    for (const double theta : {0.0, 0.3, 2.0 / 3, 1.0}) {
      // There the semi scheme extrapolates an undamped oscillation a thousandfold, and convects
      // with it at a CFL number that the linear solver reports as beyond it.
      if (scheme == DLN_SCHEME_SEMI && theta == 0) continue;
      SCOPED_TRACE(testing::Message() << "scheme " << scheme << ", theta " << theta);
      expect_energy_balance(Shape(5, 6), theta, scheme);
    }
  }
}

TEST(Energy, BalancesOnCurvedTrianglesAndOnTetrahedra) {
  const auto bend = [](const Point &x) {
    return Point{x[0] + 0.1 * std::sin(3 * x[1]), x[1] + 0.2 * x[0] * x[0]};
  };
  expect_energy_balance(Shape(5, 5).mapped(bend), 2.0 / 3, DLN_SCHEME_AUTO);
  expect_energy_balance(Shape(3, 3, 2), 2.0 / 3, DLN_SCHEME_AUTO);
}

/// A channel with an inlet, an outlet, a wall and a slip wall, posed in other units and axes.
struct Pose {
  double metres = 1, seconds = 1, angle = 0;
  unsigned shuffle = 0;

  Point place(const Point &x, double scale) const {
    return {scale * (std::cos(angle) * x[0] - std::sin(angle) * x[1]),
            scale * (std::sin(angle) * x[0] + std::cos(angle) * x[1])};
  }

  Shape shape() const {
    Shape result =
        Shape(8, 4).scaled(2, 1).mapped([&](const Point &x) { return place(x, metres); });
    if (shuffle == 0) return result;
    std::mt19937 random(shuffle);
    std::vector<int64_t> number(result.points.size() / 2);
    std::iota(number.begin(), number.end(), 0);
    std::shuffle(number.begin(), number.end(), random);
    const Numbers points = result.points;
    for (std::size_t i = 0; i < points.size(); ++i)
      result.points[2 * number[i / 2] + i % 2] = points[i];
    for (auto *nodes : {&result.cells, &result.facets}) {
      for (int64_t &node : *nodes) node = number[node];
    }
    for (std::size_t cell = result.cells.size() / 6 - 1; cell > 0; --cell) {
      const std::size_t other = random() % cell;
      std::swap_ranges(&result.cells[6 * cell], &result.cells[6 * cell] + 6,
                       &result.cells[6 * other]);
    }
    return result;
  }

  /// Velocity and pressure at a point and the force on the wall, in the plain pose's terms.
  Numbers run() const {
    const double speed = metres / seconds;
    Flow flow(shape(), 0.02 * metres * speed);
    const Point inflow = place({1, 0}, speed);
    flow.set_velocity("left", {inflow[0], inflow[1]});
    check(dln_problem_set_outflow(flow.problem, "right"));
    check(dln_problem_set_slip(flow.problem, "top"));
    check(dln_stepper_set_linear_tolerance(flow.stepper(), 1e-12));
    check(dln_stepper_set_scheme(flow.stepper(), DLN_SCHEME_FULL));
    flow.steps(8, 0.05 * seconds);
    const Point at = place({0.7, 0.3}, metres);
    const Numbers probed = flow.probe({at[0], at[1]}), force = flow.force("bottom");
    const Pose back{1, 1, -angle};
    const Point u = back.place({probed[0], probed[1]}, 1 / speed),
                f = back.place({force[0], force[1]}, 1 / (speed * speed * metres));
    return {u[0], u[1], probed[2] / (speed * speed), f[0], f[1]};
  }
};

TEST(Invariance, HoldsUnderRenumberingRotationAndUnits) {
  const Numbers plain = Pose{}.run();
  EXPECT_GT(plain[0], 0.5);
  std::mt19937 random(11);
  for (int trial = 0; trial < 3; ++trial) {
    EXPECT_LT(largest_difference(plain, Pose{1, 1, 0, static_cast<unsigned>(random())}.run()),
              1e-9);
    EXPECT_LT(largest_difference(plain, Pose{1, 1, 7 * std::ldexp(random(), -32)}.run()), 1e-9);
  }
  EXPECT_LT(largest_difference(plain, Pose{1e-5, 1e-2}.run()), 1e-9);
  EXPECT_LT(largest_difference(plain, Pose{1e-5, 1e-6, 1, 5}.run()), 1e-9);
  EXPECT_LT(largest_difference(plain, Pose{1e4, 1e5}.run()), 1e-9);
}

TEST(Invariance, TheAdaptiveRunTakesTheSameStepsInAnyUnits) {
  const auto run = [](double metres, double seconds) {
    Flow flow(Shape(3, 3, 3).scaled(metres, metres, metres), 0.01 * metres * metres / seconds);
    flow.set_velocity("top", {metres / seconds, 0, 0});
    dln_controller *controller = nullptr;
    check(dln_controller_create_pi(flow.context, 1e-3, 1e-5 * metres / seconds, &controller));
    check(dln_controller_set_first_step(controller, 0.01 * seconds));
    check(dln_stepper_set_controller(flow.stepper(), controller));
    dln_controller_destroy(controller);
    check(dln_stepper_advance(flow.stepper(), 3 * seconds));
    return std::pair(flow.count(DLN_COUNT_STEPS),
                     flow.value(DLN_VALUE_ENERGY) * seconds * seconds / std::pow(metres, 5));
  };
  const auto [steps, energy] = run(1, 1);
  for (const auto &[other_steps, other_energy] : {run(1e-5, 1e-2), run(1e4, 1e4)}) {
    EXPECT_NEAR(other_steps, steps, 1);
    EXPECT_NEAR(other_energy, energy, 1e-4 * energy);
  }
}

}  // namespace
}  // namespace flow_test
