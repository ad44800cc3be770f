#include "small_flow.h"

#include <stdio.h>
#include <stdlib.h>

void expect(int holds, const char *condition, const char *file, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: expected %s\nlast error: %s\n", file, line, condition,
          dln_get_last_error());
  _Exit(EXIT_FAILURE);
}

dln_status small_flow_try_create(int64_t cells, small_flow *flow) {
  const double lid[] = {1, 0};
  *flow = (small_flow){0};
  dln_status status = dln_context_create(&flow->context);
  if (!status) status = dln_context_set_threads(flow->context, 2);
  if (!status) {
    status = dln_mesh_create_rectangle(flow->context, 0, 1, 0, 1, cells, cells, &flow->mesh);
  }
  if (!status) status = dln_problem_create_flow(flow->mesh, 0.01, &flow->problem);
  if (!status) status = dln_problem_set_velocity_array(flow->problem, "top", 2, lid);
  if (!status) status = dln_controller_create_fixed(flow->context, 0.05, &flow->controller);
  if (!status) status = dln_stepper_create(flow->problem, &flow->stepper);
  if (!status) status = dln_stepper_set_controller(flow->stepper, flow->controller);
  return status;
}

small_flow small_flow_create(void) {
  small_flow flow;
  EXPECT_OK(small_flow_try_create(10, &flow));
  return flow;
}

void small_flow_destroy(small_flow *flow) {
  dln_stepper_destroy(flow->stepper);
  dln_controller_destroy(flow->controller);
  dln_problem_destroy(flow->problem);
  dln_mesh_destroy(flow->mesh);
  dln_context_destroy(flow->context);
  *flow = (small_flow){0};
}

double small_flow_advance(const small_flow *flow) {
  double energy = 0;
  for (int step = 0; step < 3; ++step) EXPECT_OK(dln_stepper_step(flow->stepper));
  EXPECT_OK(dln_stepper_get_value(flow->stepper, DLN_VALUE_ENERGY, &energy));
  EXPECT(energy > 0 && energy < 0.5); /* No fluid outruns the lid. */
  return energy;
}

double small_flow_run(void) {
  small_flow flow = small_flow_create();
  const double energy = small_flow_advance(&flow);
  small_flow_destroy(&flow);
  return energy;
}
