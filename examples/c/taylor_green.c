/* A decaying Taylor-Green vortex on the unit square, compared with the exact solution. */
#include <dln/dln.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check(dln_status status) {
  if (status == DLN_OK) return;
  fprintf(stderr, "%s\n", dln_get_last_error());
  exit(EXIT_FAILURE);
}

static dln_callback_result exact_velocity(double t, int64_t n_points, int32_t dimension,
                                          const double *points, int32_t components, double *values,
                                          void *user) {
  const double pi = acos(-1.0);
  const double nu = *(const double *)user;
  const double decay = exp(-2 * pi * pi * nu * t);
  for (int64_t i = 0; i < n_points; ++i) {
    const double x = points[i * dimension], y = points[i * dimension + 1];
    values[i * components] = -cos(pi * x) * sin(pi * y) * decay;
    values[i * components + 1] = sin(pi * x) * cos(pi * y) * decay;
  }
  return DLN_CALLBACK_OK;
}

int main(void) {
  double nu = 0.01;
  dln_context *context;
  dln_mesh *mesh;
  dln_problem *problem;
  dln_controller *controller;
  dln_stepper *stepper;

  check(dln_context_create(&context));
  check(dln_mesh_create_rectangle(context, 0, 1, 0, 1, 16, 16, &mesh));
  check(dln_problem_create_flow(mesh, nu, &problem));
  check(dln_problem_set_velocity(problem, "*", exact_velocity, &nu));
  check(dln_controller_create_fixed(context, 1.0 / 16, &controller));

  check(dln_stepper_create(problem, &stepper));
  check(dln_stepper_set_controller(stepper, controller));
  check(dln_stepper_set_initial_velocity(stepper, 0, exact_velocity, &nu));
  check(dln_stepper_advance(stepper, 1));

  double energy, error;
  check(dln_stepper_get_value(stepper, DLN_VALUE_ENERGY, &energy));
  check(dln_stepper_get_velocity_error(stepper, exact_velocity, &nu, &error));
  printf("energy %.12e\nerror %.12e\n", energy, error);

  dln_stepper_destroy(stepper);
  dln_controller_destroy(controller);
  dln_problem_destroy(problem);
  dln_mesh_destroy(mesh);
  dln_context_destroy(context);
  return EXIT_SUCCESS;
}
