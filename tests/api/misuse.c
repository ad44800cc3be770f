/* Misuses every function of the API, and checks that each misuse gives a status and a message and
 * does no harm. `test_misuse NAME` runs one function's cases. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cases.h"

static const api_case *current;
static int checks, failures;

static void check(int holds, const char *what, const char *complaint, dln_status status) {
  ++checks;
  if (holds) return;
  ++failures;
  printf("%s, %s: %s; got %s %s\n", current->name, what, complaint, dln_get_status_name(status),
         status == DLN_OK ? "" : dln_get_last_error());
  fflush(stdout);
}

/* Leaves a message from another function, so that a stale one cannot pass for a new one. */
static void spoil_last_error(void) {
  if (strcmp(current->name, "dln_context_create") == 0) {
    dln_context_set_threads(NULL, 0);
  } else {
    dln_context_create(NULL);
  }
}

static void expect_no_defect(const char *what, dln_status status) {
  check(status != DLN_ERROR_INTERNAL, what, "is not a defect of the library", status);
  if (status != DLN_OK) {
    const char *message = dln_get_last_error();
    const size_t length = strlen(current->name);
    check(strncmp(message, current->name, length) == 0 && strlen(message) > length + 2, what,
          "must leave a message", status);
  }
  spoil_last_error();
}

void expect_refusal(const char *what, dln_status status) {
  check(status != DLN_OK, what, "must fail", status);
  expect_no_defect(what, status);
}

void expect_null_refusal(const char *name, dln_status status) {
  char quoted[64];
  snprintf(quoted, sizeof quoted, "`%s`", name);
  check(status == DLN_ERROR_ARGUMENT && strstr(dln_get_last_error(), quoted) != NULL, name,
        "must be named when it is null", status);
  expect_no_defect(name, status);
}

static void expect_success(const char *what, dln_status status) {
  check(status == DLN_OK, what, "must succeed", status);
}

const double *poisoned(const double *values, int64_t n, double poison) {
  static double copy[ROOM];
  memcpy(copy, values, sizeof copy);
  copy[n - 1] = poison;
  return copy;
}

static int same_state(const fixture *a, const fixture *b) {
  double times[2];
  require(dln_stepper_get_value(a->stepper, DLN_VALUE_TIME, &times[0]));
  require(dln_stepper_get_value(b->stepper, DLN_VALUE_TIME, &times[1]));
  require(dln_stepper_get_state(a->stepper, a->state_size, doubles[0]));
  require(dln_stepper_get_state(b->stepper, b->state_size, doubles[1]));
  int same = times[0] == times[1];
  for (int64_t i = 0; i < a->state_size; ++i) same = same && doubles[0][i] == doubles[1][i];
  return same;
}

/* After the misuse, a good call and a step give exactly what they give on an untouched twin. */
static void try_bad_arguments(fixture *f) {
  fixture twin;
  set_up(&twin, f->kind);
  current->prepare(&twin);
  current->prepare(f);
  current->misuse(f);
  if (current->has_valid_call) {
    expect_success("good arguments (see write_cases.py)", current->call(&twin));
    expect_success("good arguments after bad ones", current->call(f));
  }
  if (f->stepper != NULL) {
    /* The good call may have opened an attempt. */
    const int open = dln_stepper_fail_step(f->stepper) == DLN_OK;
    if (open) require(dln_stepper_fail_step(twin.stepper));
    expect_success("a step afterwards", dln_stepper_step(f->stepper));
    expect_success("a step of the twin", dln_stepper_step(twin.stepper));
    check(same_state(f, &twin), "bad arguments", "must leave no trace", DLN_OK);
  }
  tear_down(&twin);
}

static void try_wrong_kind(fixture *f) {
  const dln_status status = current->call(f);
  check(status == DLN_ERROR_UNSUPPORTED, "the other kind of problem", "is unsupported", status);
  expect_no_defect("the other kind of problem", status);
  expect_success("a step afterwards", dln_stepper_step(f->stepper));
}

/* Whether a call is allowed in these situations is up to the function; a crash never is. */

static void try_unprepared(fixture *f) {
  expect_no_defect("with no preparation", current->call(f));
}

static void try_unstarted(fixture *f) {
  use_unstarted_stepper(f);
  expect_no_defect("on a new stepper", current->call(f));
}

static void try_during_attempt(fixture *f) {
  double t, k;
  require(dln_stepper_begin_step(f->stepper, &t, &k, UNKNOWNS, doubles[0], doubles[1]));
  expect_no_defect("during an attempt", current->call(f));
}

static void intrude(fixture *f) {
  expect_no_defect("inside a callback", current->call(f));
}

static void try_inside_callback(fixture *f) {
  f->intruder = intrude;
  expect_success("the step around a callback that calls it", dln_stepper_step(f->stepper));
  check(f->intruder == NULL, "inside a callback", "must have been called", DLN_OK);
  if (f->stepper == NULL) return;
  double t;
  require(dln_stepper_get_value(f->stepper, DLN_VALUE_TIME, &t));
  check(t == 0.375, "inside a callback", "must not move the stepper", DLN_OK);
}

static void run(void (*trial)(fixture *), problem_kind kind) {
  fixture f;
  set_up(&f, kind);
  spoil_last_error();
  trial(&f);
  tear_down(&f);
}

static void run_trials(problem_kind kind) {
  if (current->refuses & kind) run(try_wrong_kind, kind);
  if (!(current->accepts & kind)) return;
  run(try_bad_arguments, kind);
  run(try_unprepared, kind);
  run(try_unstarted, kind);
  run(try_inside_callback, kind);
  if (kind == SYSTEM) run(try_during_attempt, kind);
}

int main(int argc, char **argv) {
  int functions = 0;
  for (current = api_cases; current->name != NULL; ++current) {
    if (argc > 1 && strcmp(argv[1], current->name) != 0) continue;
    ++functions;
    run_trials(FLOW);
    run_trials(SYSTEM);
  }
  printf("%d functions, %d checks, %d failed\n", functions, checks, failures);
  return functions > 0 && failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
