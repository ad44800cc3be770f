#pragma once

// A host system behind the C API, with callbacks that are lambdas.

#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "dln/dln.h"
#include "time/stiff_problems.hpp"

#define EXPECT_OK(call) EXPECT_EQ((call), DLN_OK) << dln_get_last_error()
#define ASSERT_OK(call) ASSERT_EQ((call), DLN_OK) << dln_get_last_error()

namespace dln::test {

using State = std::vector<double>;
using Bytes = std::vector<std::uint8_t>;
using Rhs = std::function<void(double t, const double *y, double *f)>;
using Solver = std::function<dln_callback_result(double t, double k, const double *old, double *y)>;

inline const double thetas[] = {2.0 / 3, 2 / std::sqrt(5.0), 1};

inline testing::AssertionResult refused(dln_status status, dln_status expected, const char *word) {
  const std::string message = dln_get_last_error();
  if (status == expected && message.find(word) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << dln_get_status_name(status) << ", " << message;
}

class Host {
 public:
  /// A system with neither equations nor a state.
  explicit Host(std::int64_t size, dln_memory memory = DLN_MEMORY_HOST) : n(size) {
    EXPECT_OK(dln_context_create(&context));
    EXPECT_OK(dln_problem_create_system(context, n, &problem));
    EXPECT_OK(dln_problem_set_memory(problem, memory));
    EXPECT_OK(dln_stepper_create(problem, &stepper));
  }
  Host(const State &initial, Rhs rhs) : Host(static_cast<std::int64_t>(initial.size())) {
    set_rhs(std::move(rhs));
    start(initial);
  }
  Host(const State &initial, Solver solver) : Host(static_cast<std::int64_t>(initial.size())) {
    set_solver(std::move(solver));
    start(initial);
  }
  Host(const StiffProblem &stiff, double tolerance)
      : Host(stiff.initial, [rhs = stiff.rhs](double, const double *y, double *f) { rhs(y, f); }) {
    pi(tolerance, tolerance * stiff.absolute_per_relative);
  }
  Host(const Host &) = delete;
  Host &operator=(const Host &) = delete;
  ~Host() {
    dln_context_destroy(context);
    dln_problem_destroy(problem);
    dln_controller_destroy(controller);
    dln_stepper_destroy(stepper);
  }

  void set_rhs(Rhs rhs) {
    rhs_ = std::move(rhs);
    const auto call = [](double t, std::int64_t, const double *y, double *f, void *user) {
      static_cast<Host *>(user)->rhs_(t, y, f);
      return dln_callback_result{DLN_CALLBACK_OK};
    };
    EXPECT_OK(dln_problem_set_rhs(problem, call, this));
  }
  void set_solver(Solver solver) {
    solver_ = std::move(solver);
    const auto call = [](double t, double k, std::int64_t, const double *old, double *y,
                         void *user) { return static_cast<Host *>(user)->solver_(t, k, old, y); };
    EXPECT_OK(dln_problem_set_backward_euler(problem, call, this));
  }
  void start(const State &y, double t = 0) {
    EXPECT_OK(dln_stepper_set_initial(stepper, t, n, y.data()));
  }
  void start(double t0, const State &y0, double t1, const State &y1) {
    EXPECT_OK(dln_stepper_set_initial_pair(stepper, t0, t1, n, y0.data(), y1.data()));
  }

  template <class Create, class... Arguments>
  void control(Create create, Arguments... arguments) {
    dln_controller_destroy(controller);
    EXPECT_OK(create(context, arguments..., &controller));
    EXPECT_OK(dln_stepper_set_controller(stepper, controller));
  }
  void pi(double relative, double absolute) {
    control(dln_controller_create_pi, relative, absolute);
  }
  void fixed(double k) { control(dln_controller_create_fixed, k); }
  void theta(double value) { EXPECT_OK(dln_stepper_set_theta(stepper, value)); }

  void step() { EXPECT_OK(dln_stepper_step(stepper)); }
  void step_by(double k) { EXPECT_OK(dln_stepper_step_by(stepper, k)); }
  State advance(double t) {
    EXPECT_OK(dln_stepper_advance(stepper, t));
    return state();
  }

  State state() const {
    State y(n);
    EXPECT_OK(dln_stepper_get_state(stepper, n, y.data()));
    return y;
  }
  double value(dln_value which) const {
    double result = NAN;
    EXPECT_OK(dln_stepper_get_value(stepper, which, &result));
    return result;
  }
  std::int64_t count(dln_count which) const {
    std::int64_t result = -1;
    EXPECT_OK(dln_stepper_get_count(stepper, which, &result));
    return result;
  }
  double time() const { return value(DLN_VALUE_TIME); }
  double last_step() const { return value(DLN_VALUE_LAST_STEP); }

  Bytes pack() const {
    std::int64_t size = 0;
    EXPECT_OK(dln_stepper_get_checkpoint_size(stepper, &size));
    Bytes bytes(size);
    EXPECT_OK(dln_stepper_pack_checkpoint(stepper, size, bytes.data()));
    return bytes;
  }
  dln_status unpack(const Bytes &bytes) {
    return dln_stepper_unpack_checkpoint(stepper, static_cast<std::int64_t>(bytes.size()),
                                         bytes.data());
  }

  std::int64_t n;
  dln_context *context = nullptr;
  dln_problem *problem = nullptr;
  dln_controller *controller = nullptr;
  dln_stepper *stepper = nullptr;

 private:
  Rhs rhs_;
  Solver solver_;
};

/// y' = -y.
inline void decay(double, const double *y, double *f) {
  f[0] = -y[0];
}
inline dln_callback_result solve_decay(double, double k, const double *old, double *y) {
  y[0] = old[0] / (1 + k);
  return DLN_CALLBACK_OK;
}

/// From (0, 1), y = (sin t, cos t).
inline void oscillator(double, const double *y, double *f) {
  f[0] = y[1];
  f[1] = -y[0];
}

}  // namespace dln::test
