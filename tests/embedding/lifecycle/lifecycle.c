/* How a C host may start, use and leave the library. The argument names the case, and each needs
 * a process of its own. A run repeats bit for bit, so energies are compared exactly. */
#define _GNU_SOURCE
#include <fenv.h>
#include <locale.h>
#include <malloc.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "small_flow.h"

static size_t heap_in_use(void) {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

static void many_times(void) {
  const double energy = small_flow_run();
  size_t heap = 0;
  for (int round = 0; round < 30; ++round) {
    if (round == 10) heap = heap_in_use(); /* malloc's caches have filled by now. */
    for (int i = 0; i < 100; ++i) {
      dln_context *context;
      EXPECT_OK(dln_context_create(&context));
      dln_context_destroy(context);
    }
    EXPECT(small_flow_run() == energy);
  }
  EXPECT(heap_in_use() <= heap + 32768);
}

enum { CONTEXT, MESH, PROBLEM, CONTROLLER, STEPPER, SNAPSHOT, OUTPUT, HANDLES };

/* Whatever is left must go on working after each handle goes. */
static void destroy_in_order(const int order[HANDLES], int write) {
  small_flow flow;
  dln_snapshot *snapshot;
  dln_output *output;
  EXPECT_OK(small_flow_try_create(2, &flow));
  EXPECT_OK(dln_snapshot_create(flow.stepper, &snapshot));
  EXPECT_OK(dln_output_create(flow.stepper, "any_order", "flow", DLN_OUTPUT_REPLACE, &output));
  for (int i = 0; i < HANDLES; ++i) {
    if (order[i] == CONTEXT) dln_context_destroy(flow.context);
    if (order[i] == MESH) dln_mesh_destroy(flow.mesh);
    if (order[i] == PROBLEM) dln_problem_destroy(flow.problem);
    if (order[i] == CONTROLLER) dln_controller_destroy(flow.controller);
    if (order[i] == STEPPER) dln_stepper_destroy(flow.stepper), flow.stepper = NULL;
    if (order[i] == SNAPSHOT) dln_snapshot_destroy(snapshot), snapshot = NULL;
    if (order[i] == OUTPUT) dln_output_destroy(output), output = NULL;
    if (flow.stepper && snapshot) EXPECT_OK(dln_stepper_rollback(flow.stepper, snapshot));
    if (flow.stepper) EXPECT_OK(dln_stepper_step(flow.stepper));
    if (output && write) EXPECT_OK(dln_output_write(output));
  }
}

/* Every 13th of the 5040 orders: 13 is coprime to each digit's base, so none is favoured. */
static void any_order(void) {
  for (int number = 0; number < 5040; number += 13) {
    int order[HANDLES] = {0};
    for (int i = 0, digits = number; i < HANDLES; digits /= ++i) {
      const int place = digits % (i + 1);
      order[i] = order[place];
      order[place] = i;
    }
    destroy_in_order(order, number % 23 == 0);
  }
}

static small_flow for_handler, for_destructor;
static double expected_energy;

static void finish(small_flow *flow) {
  EXPECT(small_flow_advance(flow) == expected_energy);
  small_flow_destroy(flow);
}

static void finish_in_handler(void) {
  finish(&for_handler);
}

__attribute__((destructor)) static void finish_in_destructor(void) {
  if (for_destructor.stepper) finish(&for_destructor);
}

/* The handler is registered first, so it runs after those of the library. */
static void during_exit(void) {
  atexit(finish_in_handler);
  expected_energy = small_flow_run();
  for_handler = small_flow_create();
  for_destructor = small_flow_create();
}

static void create_in_handler(void) {
  small_flow flow;
  dln_status status = small_flow_try_create(4, &flow);
  if (!status) status = dln_stepper_step(flow.stepper);
  EXPECT(status == DLN_OK || status == DLN_ERROR_STATE);
  small_flow_destroy(&flow);
}

static void created_during_exit(void) {
  atexit(create_in_handler);
  small_flow_run();
}

static void never_destroyed(void) {
  for_handler = small_flow_create();
  small_flow_advance(&for_handler);
}

static pthread_barrier_t barrier;

static void *run_and_fail(void *energy) {
  pthread_barrier_wait(&barrier); /* Both threads race to start Kokkos. */
  *(double *)energy = small_flow_run();
  for (int i = 0; i < 5; ++i) EXPECT(small_flow_run() == *(double *)energy);

  const int first = pthread_barrier_wait(&barrier) != 0;
  EXPECT((first ? dln_stepper_step(NULL) : dln_output_write(NULL)) == DLN_ERROR_ARGUMENT);
  pthread_barrier_wait(&barrier);
  EXPECT(strstr(dln_get_last_error(), first ? "dln_stepper_step" : "dln_output_write"));
  return NULL;
}

static void two_threads(void) {
  pthread_t threads[2];
  double energies[2];
  pthread_barrier_init(&barrier, NULL, 2);
  for (int i = 0; i < 2; ++i)
    EXPECT(!pthread_create(&threads[i], NULL, run_and_fail, &energies[i]));
  for (int i = 0; i < 2; ++i) pthread_join(threads[i], NULL);
  /* The thread that started Kokkos is gone. */
  const double energy = small_flow_run();
  EXPECT(energies[0] == energy && energies[1] == energy);
}

static void *advance_and_destroy(void *flow) {
  finish(flow);
  return NULL;
}

static void handed_to_another_thread(void) {
  pthread_t thread;
  small_flow flow = small_flow_create();
  expected_energy = small_flow_run();
  EXPECT(!pthread_create(&thread, NULL, advance_and_destroy, &flow));
  pthread_join(thread, NULL);
}

static void inside_openmp(void) {
  double energies[2] = {0};
#pragma omp parallel num_threads(2)
  energies[omp_get_thread_num()] = small_flow_run();

  expected_energy = small_flow_run();
  EXPECT(energies[0] == expected_energy && energies[1] == expected_energy);

  small_flow flow = small_flow_create();
#pragma omp parallel num_threads(2)
#pragma omp single
  finish(&flow);
}

/* OpenMP may grant fewer threads than Kokkos asks for, and no part of a loop may be lost. */
static void fewer_threads_granted(void) {
  const double energy = small_flow_run();
  omp_set_num_threads(1);
  omp_set_dynamic(1);
  EXPECT(small_flow_run() == energy);
  EXPECT(omp_get_dynamic());
  omp_set_dynamic(0);
  omp_set_max_active_levels(0);
  EXPECT(small_flow_run() == energy);
}

/* For the tests that only change the environment. Inside a region, kernels use no pool. */
static void same_as_without_pool(void) {
  const double energy = small_flow_run();
#pragma omp parallel num_threads(1)
  EXPECT(small_flow_run() == energy);
}

static void host_settings_kept(void) {
  struct sigaction before[NSIG] = {0}, after = {0};
  for (int number = 1; number < NSIG; ++number) sigaction(number, NULL, &before[number]);
  EXPECT(setlocale(LC_ALL, "C.UTF-8"));
  omp_set_num_threads(1);
  fesetround(FE_UPWARD);
  EXPECT(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) ==
         0); /* Nor did loading raise any. */
  feclearexcept(FE_ALL_EXCEPT);

  const double energy = small_flow_run();

  EXPECT(fetestexcept(FE_ALL_EXCEPT) == 0);
  EXPECT(fegetround() == FE_UPWARD);
  EXPECT(omp_get_max_threads() == 1);
  EXPECT(strcmp(setlocale(LC_ALL, NULL), "C.UTF-8") == 0);
  for (int number = 1; number < NSIG; ++number) {
    if (sigaction(number, NULL, &after) == 0) EXPECT(after.sa_handler == before[number].sa_handler);
  }
  fesetround(FE_TONEAREST);
  EXPECT(small_flow_run() == energy);
}

static void limit_growth_to(rlim_t bytes) {
  unsigned long pages = 0;
  struct rlimit limit;
  FILE *sizes = fopen("/proc/self/statm", "r");
  EXPECT(sizes && fscanf(sizes, "%lu", &pages) == 1);
  fclose(sizes);
  EXPECT(!getrlimit(RLIMIT_AS, &limit));
  limit.rlim_cur = pages * sysconf(_SC_PAGESIZE) + bytes;
  EXPECT(!setrlimit(RLIMIT_AS, &limit));
}

/* Raises the limit bit by bit, so that memory runs out in each phase of a run in turn. */
static void out_of_memory(void) {
  enum { cells = 24 };
  struct rlimit no_limit;
  EXPECT(!getrlimit(RLIMIT_AS, &no_limit));
  /* Freed blocks go back to the system, and no second arena hides spare room. */
  mallopt(M_MMAP_THRESHOLD, 4096);
  mallopt(M_ARENA_MAX, 1);

  small_flow flow;
  EXPECT_OK(small_flow_try_create(cells, &flow));
  const double energy = small_flow_advance(&flow);
  small_flow_destroy(&flow);

  int failures = 0;
  for (dln_status status = DLN_ERROR_MEMORY; status != DLN_OK; failures += status != DLN_OK) {
    EXPECT(failures < 1000);
    malloc_trim(0);
    limit_growth_to((rlim_t)failures * 100000);
    status = small_flow_try_create(cells, &flow);
    const int created = status == DLN_OK;
    if (created) status = dln_stepper_step(flow.stepper);
    EXPECT(!setrlimit(RLIMIT_AS, &no_limit));

    if (status != DLN_OK) {
      EXPECT(status == DLN_ERROR_MEMORY && strstr(dln_get_last_error(), "out of memory"));
      /* The stepper whose step failed goes on once there is room. */
      if (created) EXPECT(fabs(small_flow_advance(&flow) / energy - 1) < 1e-4);
    }
    small_flow_destroy(&flow);
  }
  EXPECT(failures >= 10);
}

int main(int argc, char **argv) {
#define CASE(name) \
  { #name, name }
  const struct {
    const char *name;
    void (*run)(void);
  } cases[] = {CASE(many_times),
               CASE(any_order),
               CASE(during_exit),
               CASE(created_during_exit),
               CASE(never_destroyed),
               CASE(two_threads),
               CASE(handed_to_another_thread),
               CASE(inside_openmp),
               CASE(fewer_threads_granted),
               CASE(same_as_without_pool),
               CASE(host_settings_kept),
               CASE(out_of_memory)};
  for (size_t i = 0; argc == 2 && i < sizeof cases / sizeof *cases; ++i) {
    if (strcmp(argv[1], cases[i].name) != 0) continue;
    cases[i].run();
    return EXIT_SUCCESS;
  }
  fprintf(stderr, "name one of the cases in %s\n", __FILE__);
  return EXIT_FAILURE;
}
