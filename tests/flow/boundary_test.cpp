// Each kind of boundary and each measurement, on a flow whose answer is known.

#include "flow/support.hpp"

namespace flow_test {
namespace {

constexpr double exact = 1e-9;

Numbers poiseuille(double, const Point &x) {
  return {4 * x[1] * (1 - x[1]), 0, 0};
}

TEST(Boundary, APressureDifferenceDrivesPoiseuilleFlow) {
  Flow flow(Shape(6, 3).scaled(2, 1), 1);
  flow.set(dln_problem_set_pressure, "left", [](double, const Point &) { return Numbers{16}; });
  check(dln_problem_set_outflow(flow.problem, "right"));
  flow.settle();
  EXPECT_LT(flow.error(dln_stepper_get_velocity_error, poiseuille), exact);
  EXPECT_LT(largest_difference(flow.probe({0.5, 0.25, 2, 0.5}), {0.75, 0, 12, 1, 0, 0}), exact);
  EXPECT_NEAR(flow.flux("right"), 2.0 / 3, exact);
  EXPECT_NEAR(flow.flux("*"), 0, exact);
  EXPECT_LT(largest_difference(flow.force("bottom"), {8, -16}), exact);

  EXPECT_NEAR(flow.value(DLN_VALUE_ENERGY), 8.0 / 15, exact);
  EXPECT_NEAR(flow.value(DLN_VALUE_GRADIENT_NORM), std::sqrt(32.0 / 3), exact);
  EXPECT_NEAR(flow.value(DLN_VALUE_H1_NORM), std::sqrt(16.0 / 15 + 32.0 / 3), exact);
  EXPECT_NEAR(flow.value(DLN_VALUE_PHYSICAL_DISSIPATION), 32.0 / 3, exact);
  EXPECT_NEAR(flow.value(DLN_VALUE_PRESSURE_NORM), std::sqrt(512.0 / 3), exact);
  EXPECT_NEAR(flow.value(DLN_VALUE_DIVERGENCE_NORM), 0, exact);
  EXPECT_NEAR(flow.value(DLN_VALUE_CFL), 100 * 6, 1e-6);  // Unit speed, a sixth between nodes.

  Numbers nodes = flow.velocity(), vorticity(nodes.size() / 2);
  check(dln_mesh_get_nodes(flow.mesh, length(nodes), nodes.data()));
  check(dln_stepper_get_vorticity(flow.stepper(), length(vorticity), vorticity.data()));
  for (std::size_t i = 0; i < vorticity.size(); ++i)
    EXPECT_NEAR(vorticity[i], 8 * nodes[2 * i + 1] - 4, exact);
}

TEST(Boundary, AWallsForceLeavesOutItsNeighbours) {
  Flow flow(Shape(4, 3).scaled(2, 1), 1);
  flow.set(dln_problem_set_velocity, "left", poiseuille);
  const Numbers traction{-5, 0};
  check(dln_problem_set_traction_array(flow.problem, "right", 2, traction.data()));
  flow.settle();
  EXPECT_LT(largest_difference(flow.force("top"), {8, 26}), exact);
  EXPECT_LT(largest_difference(flow.force("left"), {-21, 0}), exact);
  EXPECT_LT(largest_difference(flow.force("right"), {5, 0}), exact);
}

TEST(Boundary, SymmetryPlanesGiveHalfAChannelIn3D) {
  Flow flow(Shape(3, 2, 2).scaled(1, 0.5, 1), 1);
  flow.set(dln_problem_set_velocity, "left", poiseuille);
  check(dln_problem_set_outflow(flow.problem, "right"));
  for (const char *plane : {"top", "back", "front"})
    check(dln_problem_set_slip(flow.problem, plane));
  flow.settle();
  EXPECT_LT(flow.error(dln_stepper_get_velocity_error, poiseuille), exact);
  EXPECT_LT(largest_difference(flow.force("bottom"), {4, -4, 0}), exact);
  EXPECT_LT(largest_difference(flow.force("top"), {0, 4, 0}), exact);

  const Numbers centre{0, 0, 0.5};
  Numbers torque(3), vorticity = flow.velocity();
  check(dln_stepper_get_torque(flow.stepper(), "bottom", 3, centre.data(), 3, torque.data()));
  EXPECT_LT(largest_difference(torque, {0, 0, -4.0 / 3}), exact);
  check(dln_stepper_get_vorticity(flow.stepper(), length(vorticity), vorticity.data()));
  EXPECT_LT(largest_difference({0, 0, -4}, vorticity), exact);  // At the origin.
}

TEST(Boundary, PeriodicEndsCarryAForcedChannel) {
  Flow flow(Shape(3, 2, 3), 0.5);
  check(dln_problem_set_periodic(flow.problem, "left", "right"));
  check(dln_problem_set_periodic(flow.problem, "back", "front"));
  const Numbers force{4, 0, 0};
  check(dln_problem_set_force_array(flow.problem, 3, force.data()));
  flow.settle();
  EXPECT_LT(flow.error(dln_stepper_get_velocity_error, poiseuille), exact);
  EXPECT_NEAR(flow.force("top")[0], 2, exact);
  EXPECT_NEAR(flow.flux("right"), 2.0 / 3, exact);
}

TEST(Boundary, AVortexDriftsThroughADoublyPeriodicBox) {
  constexpr double nu = 0.01;
  const auto drifting = [](double t, const Point &p) {
    const double x = 2 * M_PI * (p[0] - t), y = 2 * M_PI * (p[1] - t / 2),
                 decay = std::exp(-8 * M_PI * M_PI * nu * t);
    return Numbers{1 - std::cos(x) * std::sin(y) * decay, 0.5 + std::sin(x) * std::cos(y) * decay};
  };
  Flow flow(Shape(16, 16), nu);
  check(dln_problem_set_periodic(flow.problem, "left", "right"));
  check(dln_problem_set_periodic(flow.problem, "bottom", "top"));
  flow.start(drifting);
  flow.steps(60, 0.005);
  EXPECT_LT(flow.error(dln_stepper_get_velocity_error, drifting), 5e-3);
}

/// The ring between radii 1 and 2, of curved cells: "left" is inside and "right" outside.
Shape ring(int across, int around) {
  Shape shape = Shape(across, around).mapped([](const Point &x) {
    return Point{(1 + x[0]) * std::cos(2 * M_PI * x[1]), (1 + x[0]) * std::sin(2 * M_PI * x[1])};
  });
  for (auto *nodes : {&shape.cells, &shape.facets}) {
    for (int64_t &node : *nodes) {
      int64_t first = 0;
      while (std::hypot(shape.points[2 * first] - shape.points[2 * node],
                        shape.points[2 * first + 1] - shape.points[2 * node + 1]) > 1e-9)
        ++first;
      node = first;
    }
  }
  shape.tags.resize(2 * around);
  shape.facets.resize(4 * around);
  return shape;
}

TEST(Boundary, CurvedCellsGiveCouettesTorque) {
  const auto torque_error = [](int cells) {
    Flow flow(ring(cells, 8 * cells), 1);
    flow.set(dln_problem_set_velocity, "left", [](double, const Point &x) {
      return Numbers{-x[1], x[0]};
    });
    flow.settle();
    const Numbers centre{0, 0};
    double torque = 0;
    check(dln_stepper_get_torque(flow.stepper(), "left", 2, centre.data(), 1, &torque));
    return std::abs(torque / (-16 * M_PI / 3) - 1);
  };
  const double coarse = torque_error(2), fine = torque_error(4);
  EXPECT_LT(fine, 2e-4);
  EXPECT_GT(coarse / fine, 10);  // Fourth order.
}

TEST(Boundary, ACurvedSlipWallLetsTheFluidTurnFreely) {
  Flow flow(ring(3, 24), 1);
  flow.set(dln_problem_set_velocity, "left", [](double, const Point &x) {
    return Numbers{-x[1], x[0]};
  });
  check(dln_problem_set_slip(flow.problem, "right"));
  flow.settle();
  EXPECT_NEAR(flow.flux("right"), 0, exact);
  // With no shear stress outside, the fluid turns like a solid.
  EXPECT_LT(flow.error(dln_stepper_get_velocity_error,
                       [](double, const Point &x) {
                         return Numbers{-x[1], x[0]};
                       }),
            2e-3);
}

TEST(Boundary, CornersFollowTheStatedRule) {
  Flow flow(Shape(4, 4), 1);
  flow.set_velocity("left", {1, 0});
  flow.set_velocity("top", {2, 0});
  check(dln_problem_set_slip(flow.problem, "right"));
  check(dln_problem_set_outflow(flow.problem, "bottom"));
  flow.steps(1, 0.1);
  const Numbers corners = flow.probe({0, 1, 1, 1, 0, 0, 1, 0});
  EXPECT_NEAR(corners[0], 2, exact);  // The later velocity,
  EXPECT_NEAR(corners[3], 2, exact);  // a velocity over slip,
  EXPECT_NEAR(corners[6], 1, exact);  // a velocity over an opening,
  EXPECT_NEAR(corners[9], 0, exact);  // and slip over an opening.
  EXPECT_LT(corners[10], -0.01);

  check(dln_problem_set_wall(flow.problem, "left"));
  flow.steps(1, 0.1);
  EXPECT_NEAR(flow.probe({0, 1})[0], 0, exact);  // A wall over everything.
  EXPECT_TRUE(fails(dln_problem_set_slip(flow.problem, "left"), DLN_ERROR_STATE,
                    "before creating the stepper"));
}

TEST(Boundary, ANetFluxIsRefusedUnlessInterpolationExplainsIt) {
  Flow flow(Shape(4, 4), 1);
  flow.set_velocity("left", {1, 0});
  flow.set_velocity("right", {0.99, 0});
  EXPECT_TRUE(fails(dln_stepper_step_by(flow.stepper(), 0.1), DLN_ERROR_ARGUMENT,
                    "net flux of 0.01 into a closed domain"));

  flow.set(dln_problem_set_velocity, "right", [](double, const Point &x) {
    return Numbers{M_PI / 2 * std::sin(M_PI * x[1]), 0};
  });
  flow.steps(2, 0.1);
  EXPECT_NEAR(flow.flux("*"), 0, 1e-12);
  EXPECT_NEAR(flow.flux("right"), 1, 0.05);
}

TEST(Boundary, AVortexLeavesAtRe5000WithoutGainingEnergy) {
  // A pair of vortices swims out of still water, so nothing else can bring energy in.
  const auto pair = [](double, const Point &x) {
    const double dx = (x[0] - 0.7) / 0.15, dy = (x[1] - 0.5) / 0.15,
                 bump = std::exp(-dx * dx - dy * dy);
    return Numbers{(1 - 2 * dy * dy) * bump, 2 * dx * dy * bump};
  };
  Flow flow(Shape(20, 20), 0.3 / 5000);
  check(dln_problem_set_outflow(flow.problem, "right"));
  check(dln_stepper_set_start(flow.stepper(), DLN_START_MIDPOINT));
  flow.start(pair);
  flow.steps(1, 0.025);
  const double first = flow.value(DLN_VALUE_G_ENERGY);
  double energy = first;
  for (int step = 0; step < 100; ++step) {
    flow.steps(1, 0.025);
    ASSERT_LE(flow.value(DLN_VALUE_G_ENERGY), energy) << "step " << step;
    energy = flow.value(DLN_VALUE_G_ENERGY);
  }
  EXPECT_LT(energy, first / 4);
}

TEST(GradDiv, LowersTheDivergence) {
  const auto divergence = [](double gamma) {
    Flow flow(Shape(6, 6), 1e-3);
    check(dln_problem_set_grad_div(flow.problem, gamma));
    flow.start(eddy);
    flow.steps(10, 0.05);
    return flow.value(DLN_VALUE_DIVERGENCE_NORM);
  };
  EXPECT_LT(divergence(1), divergence(0) / 10);
}

}  // namespace
}  // namespace flow_test
