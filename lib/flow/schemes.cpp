#include "flow/schemes.hpp"
#include "base/tune.hpp"

#include <algorithm>

#include "base/sparse_ops.hpp"
#include "base/vector_ops.hpp"
#include "fem/integrals.hpp"

namespace dln::flow {
namespace {

/// The linear solver's error as a share of the step's local error, and at most of the velocity.
const double share_of_local_error = knob("SHARELTE", 1e-2), loosest_tolerance = knob("CAP", 1e-5);

/// Extrapolating the convecting velocity triples a step-to-step oscillation. It dies out if what
/// linearisation leaves out stays well below a third of the extrapolation's error.
const double harmless_defect = knob("ETA", 0.1);

/// How far a solve goes when its convecting velocity is about to be corrected.
const double early_reduction = knob("EARLY", 0.1);

const int most_corrections = knob("MAXC", 8), most_fixed_point_iterations = 200;

}  // namespace

StageSolver::StageSolver(Discretisation &discrete, Work &work)
    : solution(discrete.space.execution, "dln::flow::solution", discrete.layout.size()),
      right_side(discrete.space.execution, "dln::flow::right_side", discrete.space.velocity_size()),
      discrete_(discrete),
      work_(work),
      convecting_(discrete.space.execution, "dln::flow::convecting",
                  discrete.space.velocity_size()),
      fixed_current_(discrete.space.execution, "dln::flow::fixed",
                     discrete.boundary_velocity->fixed.nodes.size() * discrete.space.stride),
      fixed_previous_(fixed_current_.clone()) {}

void StageSolver::impose(const Vector &fixed_values) {
  const int stride = discrete_.space.stride;
  scatter(discrete_.space.execution, discrete_.boundary_velocity->fixed.on_device, stride,
          {fixed_values, stride}, 0, {solution, stride});
  discrete_.system->project(solution.span());
}

void StageSolver::prepare(const time::Stage &stage, const Vector &load, const Vector &extrapolated,
                          const Memory &memory) {
  const fem::Space &space = discrete_.space;
  const auto &beta = stage.coefficients.beta;
  const Vector &given = discrete_.boundary_velocity->at(stage.t_next);
  const PhaseTimer timer(work_, Phase::assembly);
  scales_ = {1 / stage.coefficients.k_be, discrete_.definition->viscosity,
             discrete_.definition->grad_div};

  const auto part = [](double factor, const Vector &level) {
    return Term(level.empty() ? 0 : factor, level);
  };
  combine(right_side,
          {part(beta[2], load), part(beta[1], memory.load), part(beta[0], memory.earlier_load)});
  multiply(space.node_to_node, discrete_.mass, space.stride, scales_.inverse_step, stage.y_old, 1,
           right_side);

  const solve::Recycled &past = memory.solutions;
  if (past.solutions > 0) {
    combine(solution, {{1, past.latest}, {stage.t_beta - past.time, past.slope}});
  } else {
    combine(space.execution, velocity(), {{1, extrapolated}});
    combine(space.execution, discrete_.layout.pressure(solution.span()), {{1, memory.pressure}});
  }

  // It is u_{n+1} that takes the boundary's value, which is more accurate than u_beta doing so.
  const Array<Index> &fixed = discrete_.boundary_velocity->fixed.on_device;
  gather(space.execution, fixed, space.stride, {stage.current, space.stride},
         {fixed_current_, space.stride});
  gather(space.execution, fixed, space.stride, {stage.previous, space.stride},
         {fixed_previous_, space.stride});
  combine(fixed_current_,
          {{beta[2], given}, {beta[1], fixed_current_}, {beta[0], fixed_previous_}});
  impose(fixed_current_);
}

solve::Survey StageSolver::linearise(Span<const double> w) {
  ++work_.linear_solves;
  return discrete_.linearise(scales_, w, solution);
}

solve::Survey StageSolver::relinearise() {
  combine(convecting_, {{1, velocity()}});
  return linearise(convecting_);
}

solve::Goal StageSolver::final_goal(const time::Stage &stage, const solve::Survey &survey,
                                    const solve::Recycled &past) const {
  if (linear_tolerance > 0) return {linear_tolerance * survey.norm, linear_tolerance};
  double tolerance = loosest_tolerance * survey.norm;
  if (stage.accuracy > 0) tolerance = std::min(tolerance, share_of_local_error * stage.accuracy);
  // Until there are three solutions, nothing tells how large the local error is.
  if (past.depth() < 2) return {0, past.depth() == 0 ? 1e-7 : 1e-5};
  // The reduction is for a flow at rest that is set moving: its past says that no error will do.
  return {std::min(tolerance, share_of_local_error * past.change_of_miss), 1e-7};
}

void StageSolver::iterate_to_convergence(solve::Goal goal) {
  for (int iteration = 0; iteration < most_fixed_point_iterations; ++iteration) {
    // After the first pass, the first residual is that of the nonlinear equations.
    const solve::Outcome outcome =
        discrete_.solver->solve(right_side, solution, {goal.tolerance, early_reduction});
    if (iteration == 0)
      goal.tolerance = std::max(goal.tolerance, goal.reduction * outcome.first_residual);
    if (iteration > 0 && outcome.last_residual == outcome.first_residual) return;
    relinearise();
  }
  fail(Fault::solver, "the fully implicit scheme did not converge in ", most_fixed_point_iterations,
       " iterations; take a smaller step, or use the auto scheme");
}

bool StageSolver::correct_while_it_matters(const time::Stage &stage, solve::Goal goal,
                                           const Memory &memory) {
  bool rough = memory.needed_corrections;
  double allowed = harmless_defect * memory.solutions.miss, last_mismatch = 0;
  int corrections = 0;
  for (;; ++corrections) {
    const solve::Outcome outcome = discrete_.solver->solve(
        right_side, solution, rough ? solve::Goal{goal.tolerance, early_reduction} : goal);
    if (corrections == 0)
      goal = {std::max(goal.tolerance, goal.reduction * outcome.first_residual), 0};

    const PhaseTimer timer(work_, Phase::guess);
    const auto [mismatch, defect] =
        fem::convection_defect(discrete_.space, velocity(), convecting_);
    if (corrections == 0) {
      allowed = harmless_defect * mismatch;
      if (stage.accuracy > 0) allowed = std::min(allowed, knob("ACC", 1) * stage.accuracy);
    }
    // At long steps viscosity makes the first bound far too large, and the iteration's own rate
    // of convergence is the better guide.
    const double rate = corrections == 0 ? 1 : std::min(1.0, mismatch / last_mismatch);
    const double left_out = std::min(stage.coefficients.k_be * defect, rate * mismatch);
    discrete_.space.execution.log(LogLevel::debug, "pass ", corrections, " first ",
                                  outcome.first_residual, " last ", outcome.last_residual, " tol ",
                                  goal.tolerance, " mismatch ", mismatch, " left ", left_out,
                                  " its ", work_.linear_iterations);
    if (left_out <= std::max(allowed, goal.tolerance) || corrections == most_corrections) break;
    last_mismatch = mismatch;
    rough = true;
    relinearise();
  }
  if (rough) discrete_.solver->solve(right_side, solution, goal);
  return corrections > 0;
}

bool StageSolver::solve(const time::Stage &stage, const Vector &load, const Vector &extrapolated,
                        const Memory &memory) {
  prepare(stage, load, extrapolated, memory);
  // The line through the last two u_beta is smoother than the paper's through u_n and u_{n-1}.
  const solve::Survey survey = scheme == Scheme::semi ? linearise(extrapolated) : relinearise();
  {
    const PhaseTimer timer(work_, Phase::guess);
    discrete_.recycler->fit(memory.solutions, right_side, solution);
  }
  const solve::Goal goal = final_goal(stage, survey, memory.solutions);
  bool corrected = false;
  if (scheme == Scheme::semi) {
    const auto outcome = discrete_.solver->solve(right_side, solution, goal);
    discrete_.space.execution.log(LogLevel::debug, "first ", outcome.first_residual, " last ",
                                  outcome.last_residual, " tol ", goal.tolerance, " conv ",
                                  survey.convection, " its ", work_.linear_iterations);
  } else if (scheme == Scheme::full) {
    iterate_to_convergence(goal);
  } else {
    corrected = correct_while_it_matters(stage, goal, memory);
  }
  discrete_.system->fix_pressure_level(discrete_.layout.pressure(solution.span()));
  return corrected;
}

void StageSolver::project(double t, Vector &velocity_level) {
  const fem::Space &space = discrete_.space;
  const Vector &given = discrete_.boundary_velocity->at(t);
  multiply(space.node_to_node, discrete_.mass, space.stride, 1, velocity_level, 0, right_side);
  solution.zero();
  combine(space.execution, velocity(), {{1, velocity_level}});
  impose(given);
  const solve::Survey survey = discrete_.linearise({1, 0, 0}, {}, solution);
  const double tolerance = linear_tolerance > 0 ? linear_tolerance : 1e-11;
  discrete_.solver->solve(right_side, solution, {tolerance * survey.norm, tolerance});
  combine(velocity_level, {{1, velocity()}});
}

}  // namespace dln::flow
