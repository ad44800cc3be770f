// What a step asks of Kokkos. CTest loads the counting tool through the environment.

#include <iostream>

#include "flow/support.hpp"
#include "flow/traffic_tool.h"

namespace flow_test {
namespace {

TEST(Traffic, AStepAllocatesNothingAndCopiesNoWholeVector) {
  Flow flow(Shape(32, 32), 0.01);
  flow.set(dln_problem_set_velocity, "left", [](double t, const Point &x) {
    return Numbers{t * x[1] * (1 - x[1]), 0};
  });
  check(dln_problem_set_outflow(flow.problem, "right"));
  const Numbers force{0, 1};
  check(dln_problem_set_force_array(flow.problem, 2, force.data()));
  flow.start(eddy);
  constexpr int steps = 10;
  const auto run = [&] {
    for (int step = 0; step < steps; ++step) {
      check(dln_stepper_step(flow.stepper()));
      flow.force("bottom");
    }
    return take_traffic();
  };
  ASSERT_GT(run().allocations, 0U) << "the tool was not loaded";

  const int64_t before = flow.count(DLN_COUNT_LINEAR_ITERATIONS);
  const traffic seen = run();
  const int64_t iterations = flow.count(DLN_COUNT_LINEAR_ITERATIONS) - before;
  std::cout << "each step: " << seen.launches / steps << " launches, " << seen.copies / steps
            << " copies, " << iterations / steps << " iterations\n";
  EXPECT_EQ(seen.allocations, 0U);
  EXPECT_LE(seen.copies, 8U * steps);
  EXPECT_LT(seen.largest_copy, flow.count(DLN_COUNT_STATE_SIZE) * sizeof(double) / 10);
  EXPECT_LE(seen.launches, 200U * steps + 100U * iterations);
}

}  // namespace
}  // namespace flow_test
