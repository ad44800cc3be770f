/* A C host's communicator, from before MPI_Init() to after MPI_Finalize(). */
#include <dln/dln.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

static void require(int holds, int line) {
  if (holds) return;
  fprintf(stderr, "line %d failed; the last error was: %s\n", line, dln_get_last_error());
  exit(1);
}
#define REQUIRE(condition) require(condition, __LINE__)

static void refuse_bad_handles(dln_context *context, MPI_Comm group, int world_rank) {
  MPI_Comm freed, bridge;
  MPI_Intercomm_create(group, 0, MPI_COMM_WORLD, world_rank == 0 ? 1 : 0, 0, &bridge);
  MPI_Comm_dup(MPI_COMM_WORLD, &freed);
  const int64_t bad[] = {MPI_Comm_c2f(freed),
                         MPI_Comm_c2f(bridge),
                         MPI_Comm_c2f(MPI_COMM_NULL),
                         MPI_Comm_c2f(MPI_COMM_WORLD) + ((int64_t)1 << 32),
                         123456,
                         -1};
  MPI_Comm_free(&freed);
  for (size_t i = 0; i < sizeof bad / sizeof *bad; ++i) {
    REQUIRE(dln_context_set_communicator(context, bad[i]) == DLN_ERROR_ARGUMENT);
  }
  MPI_Comm_free(&bridge);

  MPI_Errhandler handler;
  MPI_Comm_get_errhandler(MPI_COMM_WORLD, &handler);
  REQUIRE(handler == MPI_ERRORS_ARE_FATAL);
  MPI_Errhandler_free(&handler);
}

int main(int argc, char **argv) {
  dln_context *context;
  REQUIRE(dln_context_create(&context) == DLN_OK);
  REQUIRE(dln_context_set_communicator(context, 0) == DLN_ERROR_STATE);

  /* Rank 0 runs one flow, and the others another. */
  int world_rank;
  MPI_Comm group;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &world_rank);
  MPI_Comm_split(MPI_COMM_WORLD, world_rank > 0, 0, &group);
  refuse_bad_handles(context, group, world_rank);
  REQUIRE(dln_context_set_communicator(context, MPI_Comm_c2f(group)) == DLN_OK);
  MPI_Comm_free(&group); /* The library has its own copy. */
  int32_t rank, ranks;
  REQUIRE(dln_context_get_rank(context, &rank, &ranks) == DLN_OK);
  REQUIRE(world_rank == 0 ? ranks == 1 : ranks == 2 && rank == world_rank - 1);

  /* Plane Poiseuille flow carries a flux of drop / (12 nu). */
  const double drop = 1.0 + ranks;
  dln_mesh *mesh;
  dln_problem *problem;
  dln_stepper *stepper;
  int32_t steady;
  double flux;
  REQUIRE(dln_mesh_create_rectangle(context, 0, 1, 0, 1, 6, 6, &mesh) == DLN_OK);
  REQUIRE(dln_problem_create_flow(mesh, 1, &problem) == DLN_OK);
  REQUIRE(dln_problem_set_pressure_array(problem, "left", 1, &drop) == DLN_OK);
  REQUIRE(dln_problem_set_outflow(problem, "right") == DLN_OK);
  REQUIRE(dln_problem_set_backflow(problem, 0) == DLN_OK);
  REQUIRE(dln_stepper_create(problem, &stepper) == DLN_OK);
  REQUIRE(dln_stepper_advance_to_steady(stepper, 1e-4, 100, &steady) == DLN_OK);
  REQUIRE(dln_stepper_get_flux(stepper, "right", &flux) == DLN_OK);
  REQUIRE(steady && fabs(12 * flux / drop - 1) < 1e-4);

  /* Garbage collectors destroy handles this late. */
  MPI_Finalize();
  REQUIRE(dln_stepper_step(stepper) == DLN_ERROR_STATE);
  dln_context_destroy(context);
  dln_mesh_destroy(mesh);
  dln_problem_destroy(problem);
  dln_stepper_destroy(stepper);
  return 0;
}
