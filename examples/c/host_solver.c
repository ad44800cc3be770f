/* The host's own backward Euler solver, made second order and adaptive.
 * The equation is y' = -50 (y - cos t), y(0) = 0. */
#include <dln/dln.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check(dln_status status) {
  if (status == DLN_OK) return;
  fprintf(stderr, "%s\n", dln_get_last_error());
  exit(EXIT_FAILURE);
}

/* The code that the host already has: one step of size k that ends at t. */
static double backward_euler(double t, double k, double y_old) {
  return (y_old + 50 * k * cos(t)) / (1 + 50 * k);
}

int main(void) {
  const double t_end = 2;
  double t = 0, y = 0;
  dln_context *context;
  dln_problem *problem;
  dln_controller *controller;
  dln_stepper *stepper;

  check(dln_context_create(&context));
  check(dln_problem_create_system(context, 1, &problem));
  check(dln_controller_create_pi(context, 1e-6, 1e-9, &controller));
  check(dln_stepper_create(problem, &stepper));
  check(dln_stepper_set_controller(stepper, controller));
  check(dln_stepper_set_initial(stepper, t, 1, &y));
  check(dln_stepper_set_stop_time(stepper, t_end));

  while (t < t_end) {
    double t_beta, k_be, y_old;
    int32_t accepted;
    check(dln_stepper_begin_step(stepper, &t_beta, &k_be, 1, &y_old, &y));
    y = backward_euler(t_beta, k_be, y_old);
    check(dln_stepper_end_step(stepper, 1, &y, &accepted));
    if (accepted) check(dln_stepper_get_value(stepper, DLN_VALUE_TIME, &t));
  }

  int64_t steps;
  check(dln_stepper_get_state(stepper, 1, &y));
  check(dln_stepper_get_count(stepper, DLN_COUNT_STEPS, &steps));
  printf("y %.12e\nsteps %" PRId64 "\n", y, steps);

  dln_stepper_destroy(stepper);
  dln_controller_destroy(controller);
  dln_problem_destroy(problem);
  dln_context_destroy(context);
  return EXIT_SUCCESS;
}
