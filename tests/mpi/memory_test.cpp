// One rank runs out of memory at each large allocation of a run in turn.

#include <cstdlib>
#include <functional>
#include <new>
#include <vector>

#include "dln/dln.h"
#include "world.hpp"

namespace {

constexpr std::size_t large_bytes = 2048;
int large_allocations_left = -1;

}  // namespace

void *operator new(std::size_t bytes) {
  if (bytes >= large_bytes && large_allocations_left >= 0 && large_allocations_left-- == 0)
    throw std::bad_alloc();
  if (void *memory = std::malloc(bytes + (bytes == 0 ? 1 : 0))) return memory;
  throw std::bad_alloc();
}
void operator delete(void *memory) noexcept {
  std::free(memory);
}
void operator delete(void *memory, std::size_t) noexcept {
  std::free(memory);
}

namespace dln::test {
namespace {

dln_callback_result swirl(double, int64_t n, int32_t, const double *points, int32_t, double *values,
                          void *) {
  for (int64_t i = 0; i < n; ++i) {
    values[2 * i] = -points[2 * i + 1];
    values[2 * i + 1] = points[2 * i];
  }
  return DLN_CALLBACK_OK;
}

/// Makes each call again if it fails, and returns the energy. The mesh is too small for MueLu.
double run_despite_failures(int &failures) {
  dln_context *context = nullptr;
  dln_mesh *mesh = nullptr;
  dln_problem *problem = nullptr;
  dln_stepper *stepper = nullptr;
  dln_snapshot *snapshot = nullptr;
  std::vector<uint8_t> checkpoint(1 << 20);
  int64_t size = 0;
  double energy = 0, error = 0;
  const std::function<dln_status()> calls[] = {
      [&] { return dln_context_create(&context); },
      [&] { return dln_context_set_communicator(context, MPI_Comm_c2f(MPI_COMM_WORLD)); },
      [&] { return dln_mesh_create_rectangle(context, 0, 1, 0, 1, 10, 10, &mesh); },
      [&] { return dln_problem_create_flow(mesh, 1, &problem); },
      [&] { return dln_problem_set_force(problem, swirl, nullptr); },
      [&] { return dln_stepper_create(problem, &stepper); },
      [&] { return dln_stepper_step_by(stepper, 0.1); },
      [&] { return dln_snapshot_create(stepper, &snapshot); },
      [&] { return dln_stepper_get_checkpoint_size(stepper, &size); },
      [&] { return dln_stepper_pack_checkpoint(stepper, size, checkpoint.data()); },
      [&] { return dln_stepper_unpack_checkpoint(stepper, size, checkpoint.data()); },
      [&] { return dln_stepper_get_velocity_error(stepper, swirl, nullptr, &error); },
      [&] { return dln_stepper_get_value(stepper, DLN_VALUE_ENERGY, &energy); }};
  large_allocations_left = rank_in() == 1 ? failures : -1;
  for (const auto &call : calls) {
    const dln_status status = call();
    if (status == DLN_OK) continue;
    ++failures;
    EXPECT_EQ(status, DLN_ERROR_MEMORY);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "(on rank 1)", dln_get_last_error());
    EXPECT_EQ(call(), DLN_OK) << dln_get_last_error();
  }
  large_allocations_left = -1;
  dln_snapshot_destroy(snapshot);
  dln_stepper_destroy(stepper);
  dln_problem_destroy(problem);
  dln_mesh_destroy(mesh);
  dln_context_destroy(context);
  return energy;
}

TEST(OneRankFails, ForWantOfMemory) {
  int never = 1 << 30;
  const double expected = run_despite_failures(never);
  ASSERT_GT(expected, 0);
  int failures = 0;
  for (int before = -1; failures > before;) {
    before = failures;
    ASSERT_EQ(run_despite_failures(failures), expected) << "after failure " << before;
  }
  EXPECT_GT(failures, 100);
}

}  // namespace
}  // namespace dln::test
