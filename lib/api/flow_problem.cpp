#include <algorithm>
#include <cmath>

#include "api/flow.hpp"
#include "base/vector_ops.hpp"
#include "dln/problem.h"

using namespace dln;
using namespace dln::api;

flow::Field dln::api::field_of(const char *what, dln_field_fn function, void *user, int dimension) {
  return [=](double t, std::int64_t count, const double *points, int components, double *values) {
    check_callback(what, function(t, count, dimension, points, components, values, user));
    const double *end = values + count * components;
    const double *bad = std::find_if<const double *>(
        values, end, [](double value) { return !std::isfinite(value); });
    if (bad == end) return;
    const double *point = points + (bad - values) / components * dimension;
    fail(Fault::callback, "the ", what, " callback gave ", *bad, " at t = ", t, ", (", point[0],
         ", ", point[1], dimension == 3 ? text(", ", point[2]) : "",
         "); its values must be finite");
  };
}

namespace {

flow::Definition &editable_flow(Problem &self) {
  if (!self.flow)
    fail(Fault::unsupported, "this call is for flows, and the problem is a host system");
  self.require_idle();
  return *self.flow;
}

/// The host's array, which has `width` numbers for each of `items` items or for all of them.
Vector checked_copy(const Problem &self, std::int64_t n, const double *values, std::int64_t items,
                    int width) {
  if (n != width && n != items * width) {
    fail(Fault::argument, "`values` has length ", n, ", but must have ", items * width, " (", width,
         " for each of ", items, " nodes) or ", width, " (the same for all)");
  }
  require_array("values", values, n, n);
  Vector copy(self.context->execution, "dln::api::values", n, Vector::Uninitialised{});
  copy.read_from(values, self.arrays);
  if (!locally_finite(copy)) require_finite("values", copy.to_host().data(), n);
  return copy;
}

const Communicator &ranks_of(const Problem &self) {
  return self.context->execution.ranks();
}

void set_plain(Problem &self, const char *boundary, flow::Kind kind) {
  flow::Definition &flow = editable_flow(self);
  require_pointer("boundary", boundary);
  flow.set_condition(boundary, kind, nullptr, {}, self.steppers > 0);
}

void set_function(Problem &self, const char *boundary, flow::Kind kind, const char *name,
                  dln_field_fn function, void *user) {
  flow::Definition &flow = editable_flow(self);
  require_pointer("boundary", boundary);
  require_pointer(name, function);
  flow.set_condition(boundary, kind, field_of(name, function, user, flow.mesh->dimension), {},
                     self.steppers > 0);
}

void set_array(Problem &self, const char *boundary, flow::Kind kind, std::int64_t n,
               const double *values) {
  flow::Definition &flow = editable_flow(self);
  std::vector<double> copy;
  ranks_of(self).agree([&] {
    require_pointer("boundary", boundary);
    const Index points =
        count_of(mesh::nodes_on(*flow.mesh, mesh::select_facets(*flow.mesh, boundary)));
    copy = checked_copy(self, n, values, points,
                        kind == flow::Kind::pressure ? 1 : flow.mesh->dimension)
               .to_host();
  });
  flow.set_condition(boundary, kind, nullptr, std::move(copy), self.steppers > 0);
}

flow::Definition &joinable_flow(Problem &self) {
  flow::Definition &flow = editable_flow(self);
  if (self.steppers > 0)
    fail(Fault::state, "boundaries cannot be joined while a stepper exists; make this call first");
  return flow;
}

}  // namespace

dln_status dln_problem_create_flow(const dln_mesh *mesh, double nu, dln_problem **problem) {
  return DLN_CALL(mesh, [&](Mesh &self) {
    self.context->execution.ranks().agree([&] {
      require_output("problem", problem);
      require_positive("nu", nu);
    });
    *problem = made_together(self.context->execution.ranks(), [&] {
      auto posed = std::make_shared<Problem>();
      posed->context = self.context;
      posed->flow = std::make_shared<flow::Definition>(self.context->execution, self.mesh, nu);
      return new dln_problem{posed};
    });
  });
}

dln_status dln_problem_set_viscosity(dln_problem *problem, double nu) {
  return DLN_CALL(problem, [&](Problem &self) {
    flow::Definition &flow = editable_flow(self);
    require_positive("nu", nu);
    flow.viscosity = nu;
  });
}

dln_status dln_problem_set_grad_div(dln_problem *problem, double gamma) {
  return DLN_CALL(problem, [&](Problem &self) {
    flow::Definition &flow = editable_flow(self);
    require_not_negative("gamma", gamma);
    flow.grad_div = gamma;
  });
}

dln_status dln_problem_set_backflow(dln_problem *problem, double factor) {
  return DLN_CALL(problem, [&](Problem &self) {
    flow::Definition &flow = editable_flow(self);
    require_not_negative("factor", factor);
    flow.backflow = factor;
  });
}

dln_status dln_problem_set_force(dln_problem *problem, dln_field_fn force, void *user) {
  return DLN_CALL(problem, [&](Problem &self) {
    flow::Definition &flow = editable_flow(self);
    flow.set_force(
        force == nullptr ? nullptr : field_of("force", force, user, flow.mesh->dimension), {});
  });
}

dln_status dln_problem_set_force_array(dln_problem *problem, int64_t n, const double *values) {
  return DLN_CALL(problem, [&](Problem &self) {
    flow::Definition &flow = editable_flow(self);
    Vector force;
    ranks_of(self).agree([&] {
      force = checked_copy(self, n, values, flow.mesh->node_count(), flow.mesh->dimension);
    });
    flow.set_force(nullptr, std::move(force));
  });
}

dln_status dln_problem_set_wall(dln_problem *problem, const char *boundary) {
  return DLN_CALL(problem, [&](Problem &self) { set_plain(self, boundary, flow::Kind::wall); });
}

dln_status dln_problem_set_velocity(dln_problem *problem, const char *boundary,
                                    dln_field_fn velocity, void *user) {
  return DLN_CALL(problem, [&](Problem &self) {
    set_function(self, boundary, flow::Kind::velocity, "velocity", velocity, user);
  });
}

dln_status dln_problem_set_velocity_array(dln_problem *problem, const char *boundary, int64_t n,
                                          const double *values) {
  return DLN_CALL(
      problem, [&](Problem &self) { set_array(self, boundary, flow::Kind::velocity, n, values); });
}

dln_status dln_problem_set_slip(dln_problem *problem, const char *boundary) {
  return DLN_CALL(problem, [&](Problem &self) { set_plain(self, boundary, flow::Kind::slip); });
}

dln_status dln_problem_set_outflow(dln_problem *problem, const char *boundary) {
  return DLN_CALL(problem, [&](Problem &self) { set_plain(self, boundary, flow::Kind::outflow); });
}

dln_status dln_problem_set_traction(dln_problem *problem, const char *boundary,
                                    dln_field_fn traction, void *user) {
  return DLN_CALL(problem, [&](Problem &self) {
    set_function(self, boundary, flow::Kind::traction, "traction", traction, user);
  });
}

dln_status dln_problem_set_traction_array(dln_problem *problem, const char *boundary, int64_t n,
                                          const double *values) {
  return DLN_CALL(
      problem, [&](Problem &self) { set_array(self, boundary, flow::Kind::traction, n, values); });
}

dln_status dln_problem_set_pressure(dln_problem *problem, const char *boundary,
                                    dln_field_fn pressure, void *user) {
  return DLN_CALL(problem, [&](Problem &self) {
    set_function(self, boundary, flow::Kind::pressure, "pressure", pressure, user);
  });
}

dln_status dln_problem_set_pressure_array(dln_problem *problem, const char *boundary, int64_t n,
                                          const double *values) {
  return DLN_CALL(
      problem, [&](Problem &self) { set_array(self, boundary, flow::Kind::pressure, n, values); });
}

dln_status dln_problem_set_periodic(dln_problem *problem, const char *boundary,
                                    const char *partner) {
  return DLN_CALL(problem, [&](Problem &self) {
    flow::Definition &flow = joinable_flow(self);
    ranks_of(self).agree([&] {
      require_pointer("boundary", boundary);
      require_pointer("partner", partner);
    });
    mesh::join_boundaries(*flow.mesh, ranks_of(self), boundary, partner, flow.joining);
  });
}

dln_status dln_problem_set_periodic_from_mesh(dln_problem *problem) {
  return DLN_CALL(problem, [&](Problem &self) {
    flow::Definition &flow = joinable_flow(self);
    mesh::join_by_file(*flow.mesh, ranks_of(self), flow.joining);
  });
}
