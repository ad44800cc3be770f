#include "fixture.h"

#include <stdio.h>
#include <stdlib.h>

const double zeros[ROOM] = {0};
const double identity[ROOM] = {1, 0, 0, 1};
const double triangle_points[ROOM] = {0, 0, 1, 0, 0, 1};
const int64_t first_indices[ROOM] = {0, 1, 2};
const int32_t one_tag[ROOM] = {1};

double doubles[2][ROOM];
int64_t indices[ROOM];
uint8_t bytes[BYTE_ROOM];

void require(dln_status status) {
  if (status == DLN_OK) return;
  printf("the fixture failed: %s\n", dln_get_last_error());
  exit(EXIT_FAILURE);
}

static void create_problem(fixture *f) {
  if (f->kind == FLOW) {
    require(dln_problem_create_flow(f->mesh, 1, &f->problem));
    require(dln_problem_set_force(f->problem, good_field_fn, f));
  } else {
    require(dln_problem_create_system(f->context, UNKNOWNS, &f->problem));
    require(dln_problem_set_rhs(f->problem, good_rhs_fn, f));
  }
}

void set_up(fixture *f, problem_kind kind) {
  *f = (fixture){.kind = kind, .state_size = kind == FLOW ? 2 * NODES : UNKNOWNS};
  use_unused_context(f);
  require(dln_mesh_create_rectangle(f->context, 0, 1, 0, 1, 2, 2, &f->mesh));
  create_problem(f);
  require(dln_controller_create_fixed(f->context, 0.125, &f->controller));
  use_unstarted_stepper(f);
  require(dln_stepper_set_initial(f->stepper, 0, f->state_size, identity));
  require(dln_stepper_advance(f->stepper, 0.25));
  require(dln_snapshot_create(f->stepper, &f->snapshot));
  if (kind == FLOW) {
    require(dln_output_create(f->stepper, ".", "fixture", DLN_OUTPUT_REPLACE, &f->output));
  }
}

void tear_down(fixture *f) {
  dln_context_destroy(f->context);
  dln_mesh_destroy(f->mesh);
  dln_problem_destroy(f->problem);
  dln_controller_destroy(f->controller);
  dln_stepper_destroy(f->stepper);
  dln_snapshot_destroy(f->snapshot);
  dln_output_destroy(f->output);
}

void use_unused_context(fixture *f) {
  dln_context_destroy(f->context);
  require(dln_context_create(&f->context));
  require(dln_context_set_threads(f->context, 1));
}

void use_problem_without_stepper(fixture *f) {
  dln_problem_destroy(f->problem);
  create_problem(f);
}

void use_unstarted_stepper(fixture *f) {
  dln_stepper_destroy(f->stepper);
  require(dln_stepper_create(f->problem, &f->stepper));
  require(dln_stepper_set_controller(f->stepper, f->controller));
}

void write_mesh_file(const char *path) {
  FILE *file = fopen(path, "w");
  if (file == NULL) return;
  fputs("3 1 3\n0 0 1\n1 0 1\n0 1 1\n1 2 3 0\n1 2 1\n2 3 1\n3 1 1\n", file);
  fclose(file);
}

static dln_callback_result admit_intruder(fixture *f) {
  if (f != NULL && f->intruder != NULL) {
    void (*intruder)(fixture *) = f->intruder;
    f->intruder = NULL;
    intruder(f);
  }
  return DLN_CALLBACK_OK;
}

dln_callback_result good_field_fn(double t, int64_t n_points, int32_t dimension,
                                  const double *points, int32_t components, double *values,
                                  void *user) {
  for (int64_t i = 0; i < n_points * components; ++i) {
    values[i] = t * points[i / components * dimension];
  }
  return admit_intruder(user);
}

dln_callback_result good_backward_euler_fn(double t, double k, int64_t n, const double *y_old,
                                           double *y, void *user) {
  for (int64_t i = 0; i < n; ++i) y[i] = (y_old[i] + k * t) / (1 + k);
  return admit_intruder(user);
}

dln_callback_result good_rhs_fn(double t, int64_t n, const double *y, double *f, void *user) {
  for (int64_t i = 0; i < n; ++i) f[i] = t - y[i];
  return admit_intruder(user);
}

dln_callback_result good_jacobian_fn(double t, int64_t n, const double *y, double *jacobian,
                                     void *user) {
  (void)t, (void)y;
  for (int64_t i = 0; i < n; ++i) jacobian[i + n * i] = -1;
  return admit_intruder(user);
}

dln_callback_result good_norm_fn(int64_t n, const double *y, double *norm, void *user) {
  *norm = 0;
  for (int64_t i = 0; i < n; ++i) *norm += y[i] < 0 ? -y[i] : y[i];
  return admit_intruder(user);
}

dln_callback_result good_controller_fn(double t, double k, double estimate, double norm,
                                       int32_t *accept, double *next_k, void *user) {
  (void)t, (void)estimate, (void)norm;
  *accept = 1;
  *next_k = k;
  return admit_intruder(user);
}

void good_log_fn(dln_log_level level, const char *message, void *user) {
  (void)level, (void)message, (void)user;
}
