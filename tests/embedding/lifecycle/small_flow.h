/* A small driven cavity for the lifecycle tests: large enough to use the thread pool. */
#ifndef DLN_TESTS_SMALL_FLOW_H
#define DLN_TESTS_SMALL_FLOW_H

#include <dln/dln.h>

#ifdef __cplusplus
extern "C" {
#endif

#define EXPECT(condition) expect((condition) != 0, #condition, __FILE__, __LINE__)
#define EXPECT_OK(call) EXPECT((call) == DLN_OK)

/* Ends the process if `holds` is 0. It is safe inside exit handlers. */
void expect(int holds, const char *condition, const char *file, int line);

typedef struct {
  dln_context *context;
  dln_mesh *mesh;
  dln_problem *problem;
  dln_controller *controller;
  dln_stepper *stepper;
} small_flow;

/* Asks for two threads. After a failure, `flow` holds the handles that were made. */
dln_status small_flow_try_create(int64_t cells, small_flow *flow);
small_flow small_flow_create(void);
void small_flow_destroy(small_flow *flow);

/* Takes three steps and returns the energy. */
double small_flow_advance(const small_flow *flow);

/* Creates, advances and destroys. */
double small_flow_run(void);

#ifdef __cplusplus
}
#endif

#endif
