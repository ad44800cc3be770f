/* One small, working set of handles and data, made afresh for each call under test. */
#ifndef DLN_TESTS_FIXTURE_H
#define DLN_TESTS_FIXTURE_H

#include "dln/dln.h"

typedef enum { FLOW = 1, SYSTEM = 2 } problem_kind;

/* The sizes of a mesh of 2 x 2 squares and of the host system, and the room in each buffer. */
enum { NODES = 25, VERTICES = 9, CELLS = 8, SIDE_NODES = 5, UNKNOWNS = 2 };
enum { ROOM = 64, BYTE_ROOM = 1 << 16 };

typedef struct fixture {
  problem_kind kind;
  int64_t state_size;

  /* Each of these is named after its type, which is how the generated calls find it. */
  dln_context *context;
  dln_mesh *mesh;
  dln_problem *problem;
  dln_controller *controller;
  dln_stepper *stepper;
  dln_snapshot *snapshot;
  dln_output *output;

  /* Runs once, inside the next callback of the problem. */
  void (*intruder)(struct fixture *);
  int64_t checkpoint_size;
} fixture;

/* The stepper has taken two steps, and stands at t = 0.25. */
void set_up(fixture *f, problem_kind kind);
void tear_down(fixture *f);

/* Each replaces a handle by a new one. */
void use_unused_context(fixture *f);
void use_problem_without_stepper(fixture *f);
void use_unstarted_stepper(fixture *f);

/* Ends the program if a call that the test itself relies on fails. */
void require(dln_status status);

extern const double zeros[ROOM];
extern const double identity[ROOM];
extern const double triangle_points[ROOM];
extern const int64_t first_indices[ROOM];
extern const int32_t one_tag[ROOM];

/* Buffers for results. */
extern double doubles[2][ROOM];
extern int64_t indices[ROOM];
extern uint8_t bytes[BYTE_ROOM];

void write_mesh_file(const char *path);

/* A well-behaved callback of each type. `user` is a fixture, or null. */
dln_callback_result good_field_fn(double t, int64_t n_points, int32_t dimension,
                                  const double *points, int32_t components, double *values,
                                  void *user);
dln_callback_result good_backward_euler_fn(double t, double k, int64_t n, const double *y_old,
                                           double *y, void *user);
dln_callback_result good_rhs_fn(double t, int64_t n, const double *y, double *f, void *user);
dln_callback_result good_jacobian_fn(double t, int64_t n, const double *y, double *jacobian,
                                     void *user);
dln_callback_result good_norm_fn(int64_t n, const double *y, double *norm, void *user);
dln_callback_result good_controller_fn(double t, double k, double estimate, double norm,
                                       int32_t *accept, double *next_k, void *user);
void good_log_fn(dln_log_level level, const char *message, void *user);

#endif
