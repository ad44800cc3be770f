// Formulas from the command line, evaluated by muParser.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "field.hpp"

namespace driver {

/// A list of formulas in x, y, z and t, separated by commas.
class Expression final : public Field {
 public:
  /// Refuses `text` unless it has `components` formulas. Messages name `flag`.
  Expression(const std::string &flag, const std::string &text, int components);
  ~Expression() override;

  void evaluate(double t, int64_t n, int dimension, const double *points, double *values) override;

  bool depends_on_time() const;

  /// The values at t = 0. Refuses any that is not finite, on all ranks together.
  std::vector<double> sample_checked(int dimension, const std::vector<double> &points);

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
  std::string subject_;
};

/// The finite values of a list of constant formulas, such as "2/3" or "0.5,pi/4".
std::vector<double> parse_numbers(const std::string &flag, const std::string &text);

}  // namespace driver
