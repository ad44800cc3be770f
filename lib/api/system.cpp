// The calls of dln/problem.h that concern host systems, and those that every problem answers.

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "api/handles.hpp"
#include "dln/problem.h"
#include "time/system_definition.hpp"

using namespace dln;
using namespace dln::api;

namespace {

time::SystemDefinition &system_of(Problem &problem) {
  if (!problem.system) {
    fail(Fault::unsupported, "this problem is a flow; the call is for a host system, from ",
         "dln_problem_create_system()");
  }
  problem.require_idle();
  return *problem.system;
}

void require_small(const time::SystemDefinition &system) {
  if (system.size > system.most_dense_unknowns) {
    fail(Fault::limit, "the dense Newton solver takes up to ", system.most_dense_unknowns,
         " unknowns, not ", system.size, "; use dln_problem_set_backward_euler()");
  }
}

}  // namespace

dln_status dln_problem_create_system(dln_context *context, int64_t size, dln_problem **problem) {
  if (problem != nullptr) *problem = nullptr;
  return DLN_CALL(context, [&](Context &self) {
    const Communicator &ranks = self.execution.ranks();
    ranks.agree([&] {
      require_output("problem", problem);
      if (size < 0) fail(Fault::argument, "`size` is ", size, "; it must be positive");
      constexpr std::int64_t most = std::numeric_limits<Index>::max();
      if (size > most) fail(Fault::limit, "`size` is ", size, "; one rank holds up to ", most);
    });
    const auto sizes = ranks.gather(std::vector<std::int64_t>{size});
    auto system = std::make_shared<time::SystemDefinition>();
    system->size = size;
    system->offset = std::accumulate(sizes.begin(), sizes.begin() + ranks.rank(), std::int64_t{0});
    system->global_size = std::accumulate(sizes.begin(), sizes.end(), std::int64_t{0});
    if (system->global_size == 0) fail(Fault::argument, "`size` is 0; it must be positive");

    auto object = std::make_shared<Problem>();
    object->context = context->object;
    object->system = std::move(system);
    *problem = new dln_problem{std::move(object)};
    self.in_use = true;
  });
}

void dln_problem_destroy(dln_problem *problem) {
  delete problem;
}

dln_status dln_problem_set_memory(dln_problem *problem, dln_memory memory) {
  return DLN_CALL(problem, [&](Problem &self) {
    require_in_range("memory", memory, DLN_MEMORY_HOST, DLN_MEMORY_DEVICE);
    self.require_idle();
    const Location location = memory == DLN_MEMORY_DEVICE ? Location::device : Location::host;
    if (self.system && self.steppers > 0 && location != self.arrays) {
      fail(Fault::state, "a host system's memory is fixed while a stepper exists; ",
           "set it before dln_stepper_create()");
    }
    self.arrays = location;
  });
}

dln_status dln_problem_set_backward_euler(dln_problem *problem, dln_backward_euler_fn solve,
                                          void *user) {
  return DLN_CALL(problem, [&](Problem &self) {
    auto &system = system_of(self);
    require_pointer("solve", solve);
    system.backward_euler = [solve, user, n = system.size](double t, double k, const double *y_old,
                                                           double *y) {
      check_callback("backward Euler", solve(t, k, n, y_old, y, user));
    };
    system.rhs = nullptr;
  });
}

dln_status dln_problem_set_rhs(dln_problem *problem, dln_rhs_fn rhs, void *user) {
  return DLN_CALL(problem, [&](Problem &self) {
    auto &system = system_of(self);
    require_pointer("rhs", rhs);
    require_small(system);
    system.rhs = [rhs, user, n = system.size](double t, const double *y, double *f) {
      check_callback("right-hand side", rhs(t, n, y, f, user));
    };
    system.backward_euler = nullptr;
  });
}

dln_status dln_problem_set_jacobian(dln_problem *problem, dln_jacobian_fn jacobian, void *user) {
  return DLN_CALL(problem, [&](Problem &self) {
    auto &system = system_of(self);
    if (jacobian == nullptr) {
      system.jacobian = nullptr;
      return;
    }
    system.jacobian = [jacobian, user, n = system.size](double t, const double *y, double *matrix) {
      check_callback("Jacobian", jacobian(t, n, y, matrix, user));
    };
  });
}

dln_status dln_problem_set_mass_matrix(dln_problem *problem, int64_t n, const double *matrix) {
  return DLN_CALL(problem, [&](Problem &self) {
    auto &system = system_of(self);
    require_small(system);
    require_array("matrix", matrix, n, system.size * system.size);
    require_finite("matrix", matrix, n);
    system.mass = std::vector<double>(matrix, matrix + n);
    ++system.revision;
  });
}

dln_status dln_problem_set_norm(dln_problem *problem, dln_norm_fn norm, void *user) {
  return DLN_CALL(problem, [&](Problem &self) {
    auto &system = system_of(self);
    if (norm == nullptr) {
      system.norm = nullptr;
      return;
    }
    system.norm = [norm, user, n = system.size](const double *y) {
      double value = std::numeric_limits<double>::quiet_NaN();
      check_callback("norm", norm(n, y, &value, user));
      if (!std::isfinite(value) || value < 0) {
        fail(Fault::callback, "the norm callback gave ", value,
             "; a norm must be finite and not negative");
      }
      return value;
    };
  });
}
