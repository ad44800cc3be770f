// A host with Kokkos kernels of its own. With SHARES_KOKKOS it and the library use one Kokkos;
// without, it links another than the one hidden in libdln.so.

#include <Kokkos_Core.hpp>
#include <thread>

#include "small_flow.h"

namespace {

void run_own_kernel() {
  constexpr int count = 1000;
  const Kokkos::View<int *> values("host::values", count);
  Kokkos::parallel_for(
      count, KOKKOS_LAMBDA(int i) { values(i) = i; });
  int sum = 0;
  Kokkos::parallel_reduce(
      count, KOKKOS_LAMBDA(int i, int &total) { total += values(i); }, sum);
  EXPECT(sum == count * (count - 1) / 2);
}

}  // namespace

int main(int argc, char **argv) {
#ifndef SHARES_KOKKOS
  const double energy_before = small_flow_run();
  EXPECT(!Kokkos::is_initialized());
#endif
  Kokkos::initialize(argc, argv);
  run_own_kernel();
  const double energy = small_flow_run();
  EXPECT(Kokkos::is_initialized());
  run_own_kernel();

  std::thread([energy] { EXPECT(small_flow_run() == energy); }).join();
  small_flow survivor = small_flow_create();
  EXPECT(small_flow_advance(&survivor) == energy);
  run_own_kernel();
  Kokkos::finalize();

#ifdef SHARES_KOKKOS
  double value = 0;
  EXPECT(dln_stepper_step(survivor.stepper) == DLN_ERROR_STATE);
  EXPECT(dln_stepper_get_value(survivor.stepper, DLN_VALUE_H1_NORM, &value) == DLN_ERROR_STATE);
  small_flow late;
  EXPECT(small_flow_try_create(4, &late) == DLN_ERROR_STATE);
  small_flow_destroy(&late);
#else
  EXPECT(energy == energy_before);
  EXPECT(small_flow_advance(&survivor) > energy);
#endif
  small_flow_destroy(&survivor);
}
