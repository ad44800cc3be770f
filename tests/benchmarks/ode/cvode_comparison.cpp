// Work against error on two stiff problems: the default controller, the LTE controller, and
// SUNDIALS CVODE limited to order 2. All use dense Newton solves with finite differences.

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <vector>

#include "dln/dln.h"
#include "time/stiff_problems.hpp"

namespace {

using dln::test::StiffProblem;

struct Result {
  long solves;    ///< Every attempt, accepted or not.
  long setbacks;  ///< Attempts that were rejected or failed.
  long rhs_evaluations;
  double error;
};

void check(dln_status status) {
  if (status != DLN_OK) throw std::runtime_error(dln_get_last_error());
}

void check_cvode(int flag) {
  if (flag < 0) throw std::runtime_error("CVODE failed");
}

Result run_dln(StiffProblem equations, double tolerance, bool paper) {
  const auto rhs = [](double, int64_t, const double *y, double *f, void *user) {
    static_cast<StiffProblem *>(user)->rhs(y, f);
    return dln_callback_result{DLN_CALLBACK_OK};
  };
  std::vector<double> y = equations.initial;
  const auto n = static_cast<int64_t>(y.size());
  dln_context *context = nullptr;
  dln_problem *problem = nullptr;
  dln_controller *controller = nullptr;
  dln_stepper *stepper = nullptr;
  check(dln_context_create(&context));
  check(dln_problem_create_system(context, n, &problem));
  check(dln_problem_set_rhs(problem, rhs, &equations));
  const double absolute = tolerance * equations.absolute_per_relative;
  check(paper ? dln_controller_create_lte(context, tolerance, DLN_LTE_RELATIVE, &controller)
              : dln_controller_create_pi(context, tolerance, absolute, &controller));
  check(dln_stepper_create(problem, &stepper));
  check(dln_stepper_set_controller(stepper, controller));
  check(dln_stepper_set_initial(stepper, 0, n, y.data()));
  check(dln_stepper_advance(stepper, equations.t_end));
  check(dln_stepper_get_state(stepper, n, y.data()));

  const auto count = [&](dln_count which) {
    int64_t value = 0;
    check(dln_stepper_get_count(stepper, which, &value));
    return value;
  };
  const Result result{count(DLN_COUNT_IMPLICIT_SOLVES),
                      count(DLN_COUNT_REJECTED) + count(DLN_COUNT_FAILED),
                      count(DLN_COUNT_RHS_EVALUATIONS), equations.error(y)};
  dln_stepper_destroy(stepper);
  dln_controller_destroy(controller);
  dln_problem_destroy(problem);
  dln_context_destroy(context);
  return result;
}

Result run_cvode(StiffProblem equations, double tolerance) {
  const auto rhs = [](double, N_Vector y, N_Vector f, void *user) {
    static_cast<StiffProblem *>(user)->rhs(N_VGetArrayPointer(y), N_VGetArrayPointer(f));
    return 0;
  };
  std::vector<double> y = equations.initial;
  const auto n = static_cast<sunindextype>(y.size());
  SUNContext context = nullptr;
  check_cvode(SUNContext_Create({}, &context));
  N_Vector state = N_VMake_Serial(n, y.data(), context);
  SUNMatrix matrix = SUNDenseMatrix(n, n, context);
  SUNLinearSolver lu = SUNLinSol_Dense(state, matrix, context);
  void *cvode = CVodeCreate(CV_BDF, context);
  check_cvode(CVodeInit(cvode, rhs, 0, state));
  check_cvode(CVodeSetUserData(cvode, &equations));
  check_cvode(CVodeSStolerances(cvode, tolerance, tolerance * equations.absolute_per_relative));
  check_cvode(CVodeSetLinearSolver(cvode, lu, matrix));
  check_cvode(CVodeSetMaxOrd(cvode, 2));
  check_cvode(CVodeSetMaxNumSteps(cvode, 10'000'000));
  check_cvode(CVodeSetStopTime(cvode, equations.t_end));
  double reached = 0;
  check_cvode(CVode(cvode, equations.t_end, state, &reached, CV_NORMAL));

  const auto count = [&](int (*get)(void *, long *)) {
    long value = 0;
    check_cvode(get(cvode, &value));
    return value;
  };
  const long setbacks = count(CVodeGetNumErrTestFails) + count(CVodeGetNumStepSolveFails);
  const Result result{count(CVodeGetNumSteps) + setbacks, setbacks,
                      count(CVodeGetNumRhsEvals) + count(CVodeGetNumLinRhsEvals),
                      equations.error(y)};
  CVodeFree(&cvode);
  SUNLinSolFree(lu);
  SUNMatDestroy(matrix);
  N_VDestroy(state);
  SUNContext_Free(&context);
  return result;
}

void print(const Result &result) {
  std::printf(" %6ld | %4.1f%% | %6ld | %.1e |", result.solves,
              100.0 * result.setbacks / result.solves, result.rhs_evaluations, result.error);
}

// Both methods are of second order, so solves times the root of the error is about constant.
double cost(const Result &result) {
  return result.solves * std::sqrt(result.error);
}

void compare(const StiffProblem &equations) {
  std::printf(
      "%s. Solves, setbacks, evaluations of f and error of PI, LTE and CVODE;\n"
      "then PI's solves over CVODE's at equal error.\n",
      equations.name);
  for (int digits = 3; digits <= 8; ++digits) {
    const double tolerance = std::pow(10.0, -digits);
    const Result ours = run_dln(equations, tolerance, false);
    const Result theirs = run_cvode(equations, tolerance);
    std::printf("| 1e-%d |", digits);
    print(ours);
    print(run_dln(equations, tolerance, true));
    print(theirs);
    std::printf(" %.2f |\n", cost(ours) / cost(theirs));
  }
}

}  // namespace

int main() {
  try {
    compare(dln::test::van_der_pol());
    compare(dln::test::robertson());
  } catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
