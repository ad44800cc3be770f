/* What write_cases.py generates for each function of the API, and the checks that it calls. */
#ifndef DLN_TESTS_CASES_H
#define DLN_TESTS_CASES_H

#include "fixture.h"

typedef struct {
  const char *name;
  int accepts;        /* The kinds of problem that the function serves. */
  int refuses;        /* The kinds that it must turn away. */
  int has_valid_call; /* Whether `call` can succeed on the fixture. */

  /* Makes the calls that must come first. */
  void (*prepare)(fixture *);
  /* Calls the function with good arguments. */
  dln_status (*call)(fixture *);
  /* Calls it many times, each with one bad argument. */
  void (*misuse)(fixture *);
} api_case;

/* Ends with a null name. */
extern const api_case api_cases[];

/* The call must have failed, with a message of its own. */
void expect_refusal(const char *what, dln_status status);

/* It must also blame the argument `name`. */
void expect_null_refusal(const char *name, dln_status status);

/* A copy of `values` whose last element is `poison`; valid until the next call. */
const double *poisoned(const double *values, int64_t n, double poison);

#endif
