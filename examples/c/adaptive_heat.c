/* Upgrades a plain backward Euler heat solver to adaptive, second-order DLN, and prints error
 * against work before and after. The solver itself does not change. */
#include <dln/dln.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(call)                                \
  if ((call) != DLN_OK) {                          \
    fprintf(stderr, "%s\n", dln_get_last_error()); \
    exit(1);                                       \
  }

/* The host's code: u_t = u_xx on (0, 1), zero at both ends, by central differences. */

enum { N = 199 };
static const double h = 1.0 / (N + 1), t_end = 0.1, pi = 3.141592653589793;
static int solves;

/* Solves (u - u_old) / k = u_xx by tridiagonal elimination. */
static void backward_euler(double k, const double *u_old, double *u) {
  const double r = k / (h * h);
  double upper[N];
  for (int i = 0; i < N; ++i) {
    const double pivot = 1 + 2 * r - (i > 0 ? r * upper[i - 1] : 0);
    upper[i] = r / pivot;
    u[i] = (u_old[i] + (i > 0 ? r * u[i - 1] : 0)) / pivot;
  }
  for (int i = N - 2; i >= 0; --i) u[i] += upper[i] * u[i + 1];
  ++solves;
}

/* A slow and a fast mode of the difference equations, so that all error is from time stepping. */
static double exact(double t, int i) {
  double u = 0;
  for (int mode = 1; mode <= 9; mode += 8) {
    const double rate = pow(2 * sin(mode * pi * h / 2) / h, 2);
    u += exp(-rate * t) * sin(mode * pi * h * (i + 1));
  }
  return u;
}

static void run_before(int steps, double *u) {
  for (int step = 0; step < steps; ++step) backward_euler(t_end / steps, u, u);
}

static void run_after(double tolerance, double *u) {
  dln_context *context;
  dln_problem *problem;
  dln_controller *controller;
  dln_stepper *stepper;
  CHECK(dln_context_create(&context));
  CHECK(dln_problem_create_system(context, N, &problem));
  CHECK(dln_controller_create_pi(context, tolerance, tolerance, &controller));
  CHECK(dln_stepper_create(problem, &stepper));
  CHECK(dln_stepper_set_controller(stepper, controller));
  CHECK(dln_stepper_set_initial(stepper, 0, N, u));
  CHECK(dln_stepper_set_stop_time(stepper, t_end));

  for (double t = 0; t < t_end;) {
    double t_beta, k, u_old[N];
    int32_t accepted;
    CHECK(dln_stepper_begin_step(stepper, &t_beta, &k, N, u_old, u));
    backward_euler(k, u_old, u);
    CHECK(dln_stepper_end_step(stepper, N, u, &accepted));
    CHECK(dln_stepper_get_value(stepper, DLN_VALUE_TIME, &t));
  }
  CHECK(dln_stepper_get_state(stepper, N, u));

  dln_stepper_destroy(stepper);
  dln_controller_destroy(controller);
  dln_problem_destroy(problem);
  dln_context_destroy(context);
}

static void start(double *u) {
  for (int i = 0; i < N; ++i) u[i] = exact(0, i);
  solves = 0;
}

static double largest_error(const double *u) {
  double error = 0;
  for (int i = 0; i < N; ++i) error = fmax(error, fabs(u[i] - exact(t_end, i)));
  return error;
}

int main(void) {
  double u[N];
  int improved = 1;
  printf("tolerance   solves   error before   error after\n");
  for (int digits = 3; digits <= 8; ++digits) {
    const double tolerance = pow(10, -digits);
    start(u);
    run_after(tolerance, u);
    const int work = solves;
    const double after = largest_error(u);

    start(u);
    run_before(work, u);
    const double before = largest_error(u);
    printf("%9.0e %8d %14.1e %13.1e\n", tolerance, work, before, after);
    improved = improved && after < before;
  }
  return improved ? 0 : 1;
}
