// The DLN method, its error estimate, and the dense Newton solver.

#include <array>
#include <random>

#include "time/host.hpp"

namespace dln::test {
namespace {

// The one-leg form as published, written apart from the library's filters.
struct OneLeg {
  OneLeg(double theta, double k, double k_previous) {
    const double e = (k - k_previous) / (k + k_previous);
    const double q = (1 - theta * theta) / std::pow(1 + e * theta, 2);
    alpha = {(theta - 1) / 2, -theta, (1 + theta) / 2};
    beta = {(1 + q - e * e * theta * q - theta) / 4, (1 - q) / 2,
            (1 + q + e * e * theta * q + theta) / 4};
    k_hat = alpha[2] * k - alpha[0] * k_previous;
  }
  double slope(double a, double b, double c) const {
    return (alpha[0] * a + alpha[1] * b + alpha[2] * c) / k_hat;
  }
  double mean(double a, double b, double c) const {
    return beta[0] * a + beta[1] * b + beta[2] * c;
  }
  std::array<double, 3> alpha{}, beta{};
  double k_hat;
};

// Neighbouring steps differ by factors of up to 1000, either way.
double wild_step(std::mt19937 &random) {
  return std::pow(10.0, std::uniform_real_distribution<>(-3.5, -0.5)(random));
}

// (f, y) = -y0^4 - y1^2 <= 0.
void damped_rotation(double t, const double *y, double *f) {
  f[0] = (2 + std::sin(t)) * y[1] - y[0] * y[0] * y[0];
  f[1] = -(2 + std::sin(t)) * y[0] - y[1];
}

TEST(Method, FiltersSatisfyTheOneLegFormAndTheEnergyIdentity) {
  std::mt19937 random(1);
  for (const double theta : {0.0, 0.3, 2.0 / 3, 0.9, 1.0}) {
    Host host({1, 1}, damped_rotation);
    host.theta(theta);
    State before = host.state();
    double k_before = 0.01;
    host.step_by(k_before);
    for (int i = 0; i < 100; ++i) {
      const State now = host.state();
      const double t = host.time(), energy = host.value(DLN_VALUE_G_ENERGY), k = wild_step(random);
      host.step_by(k);
      const State next = host.state();

      const OneLeg leg(theta, k, k_before);
      const double y[] = {leg.mean(before[0], now[0], next[0]),
                          leg.mean(before[1], now[1], next[1])};
      double f[2];
      damped_rotation(leg.mean(t - k_before, t, t + k), y, f);
      for (int j = 0; j < 2; ++j) EXPECT_NEAR(leg.slope(before[j], now[j], next[j]), f[j], 1e-8);

      const double physical = host.value(DLN_VALUE_PHYSICAL_DISSIPATION);
      EXPECT_NEAR(physical, (std::pow(y[0], 4) + y[1] * y[1]) / 2, 1e-8);
      const double lost = leg.k_hat * (physical + host.value(DLN_VALUE_NUMERICAL_DISSIPATION));
      EXPECT_NEAR(host.value(DLN_VALUE_G_ENERGY), energy - lost, 1e-14);
      before = now;
      k_before = k;
    }
  }
}

TEST(Method, IsOfSecondOrderOnRandomSteps) {
  const auto error = [](double theta, dln_start start, int steps) {
    std::mt19937 random(2);
    Host host({0, 1}, oscillator);
    host.theta(theta);
    EXPECT_OK(dln_stepper_set_start(host.stepper, start));
    for (int i = 0; i < steps; ++i) {
      host.step_by(std::uniform_real_distribution<>(0.2, 1.8)(random) / steps);
    }
    const State y = host.state();
    return std::hypot(y[0] - std::sin(host.time()), y[1] - std::cos(host.time()));
  };
  for (const double theta : thetas) {
    for (const dln_start start : {DLN_START_MIDPOINT, DLN_START_DAMPED}) {
      EXPECT_NEAR(std::log10(error(theta, start, 200) / error(theta, start, 2000)), 2, 0.1);
    }
  }
}

TEST(Method, QuadraticsAreExactInStepsInterpolationAndEstimate) {
  std::mt19937 random(3);
  Host host({0}, [](double t, const double *, double *f) { f[0] = 2 * t; });
  for (int i = 0; i < 50; ++i) {
    host.step_by(wild_step(random));
    const double t = host.time() - 0.3 * host.last_step();
    double y = 0;
    ASSERT_OK(dln_stepper_interpolate(host.stepper, t, 1, &y));
    EXPECT_NEAR(host.state()[0], host.time() * host.time(), 1e-11);
    EXPECT_NEAR(y, i == 0 ? t * host.time() : t * t, 1e-11);  // Two levels give only a chord.
    EXPECT_LT(host.value(DLN_VALUE_ERROR_ESTIMATE), 1e-9);
  }
}

TEST(Method, InterpolationGivesTheLevelsAtTheEndsAndRefusesOtherTimes) {
  Host host({1}, decay);
  host.fixed(0.1);
  const State before = host.advance(0.3), after = host.advance(0.4);
  double y = 0;
  EXPECT_OK(dln_stepper_interpolate(host.stepper, 0.3, 1, &y));
  EXPECT_DOUBLE_EQ(y, before[0]);
  EXPECT_OK(dln_stepper_interpolate(host.stepper, 0.4, 1, &y));
  EXPECT_EQ(y, after[0]);
  for (const double t : {0.29, 0.41}) {
    EXPECT_TRUE(
        refused(dln_stepper_interpolate(host.stepper, t, 1, &y), DLN_ERROR_ARGUMENT, "last step"));
  }
}

TEST(Method, TheDampedStartIsTwoBackwardEulerSteps) {
  Host host({1}, solve_decay);
  EXPECT_OK(dln_stepper_set_start(host.stepper, DLN_START_DAMPED));
  host.fixed(1);
  EXPECT_EQ(host.advance(2)[0], 0.25);
  EXPECT_DOUBLE_EQ(host.value(DLN_VALUE_NUMERICAL_DISSIPATION), 0.25 * 0.25 / 2);
  const State third = host.advance(3);
  const OneLeg leg(2.0 / 3, 1, 1);
  EXPECT_NEAR(leg.slope(0.5, 0.25, third[0]), -leg.mean(0.5, 0.25, third[0]), 1e-15);
}

struct Smooth {
  const char *name;
  Rhs rhs;
  State (*exact)(double);
};

// The estimate of the step that ends a run, over the error of that step from exact levels.
double estimate_over_truth(const Smooth &smooth, double theta, const State &last_steps) {
  Host run(smooth.exact(0), smooth.rhs), single(smooth.exact(0), smooth.rhs);
  run.theta(theta);
  single.theta(theta);
  for (int i = 0; i < 100; ++i) run.step_by(0.005);
  for (std::size_t i = 0; i + 1 < last_steps.size(); ++i) run.step_by(last_steps[i]);
  const double t0 = run.time() - run.last_step(), t1 = run.time();
  single.start(t0, smooth.exact(t0), t1, smooth.exact(t1));
  run.step_by(last_steps.back());
  single.step_by(last_steps.back());
  const State y = single.state(), exact = smooth.exact(single.time());
  double squares = 0;
  for (std::size_t i = 0; i < y.size(); ++i) squares += std::pow(y[i] - exact[i], 2) / y.size();
  return run.value(DLN_VALUE_ERROR_ESTIMATE) / std::sqrt(squares);
}

const Smooth quadrature{"quadrature",
                        [](double t, const double *, double *f) { f[0] = std::cos(t); },
                        [](double t) { return State{std::sin(t)}; }};

TEST(Estimate, IsWithinHalfAgainOfTheTrueLocalError) {
  const Smooth problems[] = {
      quadrature,
      {"decay", decay, [](double t) { return State{std::exp(-t)}; }},
      {"oscillator", oscillator,
       [](double t) {
         return State{std::sin(t), std::cos(t)};
       }},
      {"reaction", [](double, const double *y, double *f) { f[0] = -y[0] * y[0]; },
       [](double t) { return State{1 / (1 + t)}; }}};
  for (const Smooth &smooth : problems) {
    for (const double theta : thetas) {
      const double ratio = estimate_over_truth(smooth, theta, {0.005});
      EXPECT_LT(std::max(ratio, 1 / ratio), 1.5) << smooth.name << ", theta " << theta;
      RecordProperty(smooth.name + std::to_string(theta), std::to_string(ratio));
    }
  }
}

TEST(Estimate, HasTheRightConstantOnUnevenSteps) {
  for (const double theta : thetas) {
    for (const State &steps : {State{0.002, 0.007, 0.003}, State{0.008, 0.001, 0.004}}) {
      // With theta < 1 the error of the step before leaks in, by a few percent.
      EXPECT_NEAR(estimate_over_truth(quadrature, theta, steps) / std::sqrt(2.0), 1,
                  theta < 1 ? 0.1 : 0.01);
    }
  }
}

TEST(Accuracy, GlobalErrorFallsLikeTheToleranceToTwoThirds) {
  const auto error = [](double theta, bool paper, double tolerance) {
    Host host({0, 1}, oscillator);
    host.theta(theta);
    host.pi(tolerance, tolerance);
    if (paper) host.control(dln_controller_create_lte, tolerance, DLN_LTE_ABSOLUTE);
    const State y = host.advance(10);
    return std::hypot(y[0] - std::sin(10), y[1] - std::cos(10));
  };
  for (const double theta : thetas) {
    for (const bool paper : {false, true}) {
      const double order = std::log10(error(theta, paper, 1e-4) / error(theta, paper, 1e-8)) / 4;
      EXPECT_NEAR(order, 2.0 / 3, 0.02) << "theta " << theta;
      RecordProperty((paper ? "lte" : "pi") + std::to_string(theta), std::to_string(order));
    }
  }
}

TEST(Accuracy, StiffProblemsReachTheirReferenceWithFewRejections) {
  for (const StiffProblem &stiff : {van_der_pol(), robertson()}) {
    double last_error = 1;
    for (int digits = 3; digits <= 8; ++digits) {
      SCOPED_TRACE(stiff.name + std::to_string(digits));
      const double tolerance = std::pow(10.0, -digits);
      Host host(stiff, tolerance);
      const double error = stiff.error(host.advance(stiff.t_end));
      EXPECT_LT(error, std::pow(tolerance, 2.0 / 3));
      EXPECT_LT(error, last_error / 2);
      const auto setbacks = host.count(DLN_COUNT_REJECTED) + host.count(DLN_COUNT_FAILED);
      EXPECT_LT(10 * setbacks, host.count(DLN_COUNT_IMPLICIT_SOLVES));
      last_error = error;
    }
  }
}

TEST(Accuracy, ThePapersControllerDoesNotStallOnVanDerPol) {
  Host host(van_der_pol(), 1e-6);
  host.control(dln_controller_create_lte, 1e-6, DLN_LTE_RELATIVE);
  EXPECT_LT(van_der_pol().error(host.advance(2)), 1e-4);
}

TEST(Accuracy, DoesNotDependOnUnits) {
  const double exact = (std::sin(10) - std::cos(10) + std::exp(-10)) / 2;
  for (const double second : {1e-12, 1e-5, 1.0, 1e9}) {
    for (const double metre : {1e-9, 1e7}) {
      Host host({0}, [=](double t, const double *y, double *f) {
        f[0] = (metre * std::sin(t / second) - y[0]) / second;
      });
      host.pi(1e-4, 1e-8 * metre);
      EXPECT_NEAR(host.advance(10 * second)[0] / metre, exact, 1e-3);
      EXPECT_NEAR(host.count(DLN_COUNT_IMPLICIT_SOLVES), 270, 30);
    }
  }
}

TEST(Newton, ReusesItsJacobianAndAgreesWithTheHosts) {
  const auto jacobian = [](double, std::int64_t, const double *y, double *j, void *) {
    EXPECT_EQ(State(j, j + 4), State(4, 0.0));
    j[1] = (-2 * y[0] * y[1] - 1) / 1e-6;
    j[2] = 1;
    j[3] = (1 - y[0] * y[0]) / 1e-6;
    return dln_callback_result{DLN_CALLBACK_OK};
  };
  Host given(van_der_pol(), 1e-5), differenced(van_der_pol(), 1e-5);
  EXPECT_OK(dln_problem_set_jacobian(given.problem, jacobian, nullptr));
  EXPECT_NEAR(given.advance(2)[0], differenced.advance(2)[0], 1e-5);
  EXPECT_LT(10 * given.count(DLN_COUNT_JACOBIAN_EVALUATIONS), given.count(DLN_COUNT_STEPS));
  EXPECT_LT(given.count(DLN_COUNT_RHS_EVALUATIONS), 3 * given.count(DLN_COUNT_STEPS));
}

TEST(Newton, KeepsToThePhysicalRootAtLongFixedSteps) {
  for (const double k : {0.01, 0.1, 1.0}) {
    Host host(robertson(), 1);
    host.fixed(k);
    EXPECT_LT(robertson().error(host.advance(40)), 1e-3 * k * k);
  }
}

TEST(Newton, SettlesForTheNoiseInTheRightHandSide) {
  Host host({1}, [](double, const double *y, double *f) {
    f[0] = -y[0] + 1e-10 * std::sin(1e16 * y[0]);
  });
  host.fixed(0.1);
  EXPECT_NEAR(host.advance(1)[0], std::exp(-1), 1e-3);
  EXPECT_EQ(host.count(DLN_COUNT_FAILED), 0);
}

TEST(Newton, TakesAMassMatrixThatNeedsPivoting) {
  Host host({0, 1}, [](double, const double *y, double *f) {
    f[0] = -2 * y[0];
    f[1] = 3 * y[1] - y[0];
  });
  const double mass[] = {0, 3, 2, 1};  // M times the oscillator.
  EXPECT_OK(dln_problem_set_mass_matrix(host.problem, 4, mass));
  host.pi(1e-7, 1e-7);
  EXPECT_NEAR(host.advance(1)[0], std::sin(1), 1e-5);
}

TEST(Newton, StartsAnAlgebraicVariableFromAWrongValue) {
  Host host({1, 7}, [](double, const double *y, double *f) {
    f[0] = -y[1];
    f[1] = y[0] - y[1];
  });
  const double mass[] = {1, 0, 0, 0};
  EXPECT_OK(dln_problem_set_mass_matrix(host.problem, 4, mass));
  host.pi(1e-6, 1e-6);
  for (const double y : host.advance(1)) EXPECT_NEAR(y, std::exp(-1), 1e-4);
}

TEST(Newton, NamesASingularMatrix) {
  Host host({1}, [](double, const double *, double *f) { f[0] = 1; });
  const double mass = 0;
  EXPECT_OK(dln_problem_set_mass_matrix(host.problem, 1, &mass));
  EXPECT_TRUE(refused(dln_stepper_step(host.stepper), DLN_ERROR_SOLVER, "singular"));
}

}  // namespace
}  // namespace dln::test
