#include "expression.hpp"

#include <muParser.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "failure.hpp"
#include "ranks.hpp"
#include "text.hpp"

namespace driver {

namespace {

// muParser would take a lone = as an assignment, and silently move the point.
bool has_assignment(const std::string &text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool may_compare = std::string("<>!=").find(text[i]) != std::string::npos;
    if (may_compare && text[i + 1] == '=') {
      ++i;
    } else if (text[i] == '=') {
      return true;
    }
  }
  return false;
}

// Parses and evaluates `text`. `hint` says what would have been right.
std::vector<double> compile(mu::Parser &parser, const std::string &subject, std::string text,
                            const char *hint) {
  if (has_assignment(text)) refuse(subject + " has a lone '='; compare with '=='");
  for (std::size_t at = 0; (at = text.find("**", at)) != std::string::npos;) {
    text.replace(at, 2, "^ ");  // The blank keeps the positions in messages right.
  }
  try {
    parser.DefineConst("pi", M_PI);
    parser.DefineConst("_pi", M_PI);  // muParser's own has 13 digits.
    parser.SetExpr(text);
    int count = 0;
    const double *values = parser.Eval(count);
    return {values, values + count};
  } catch (const mu::ParserError &error) {
    std::string reason = error.GetMsg();
    if (!reason.empty() && reason.back() == '.') reason.pop_back();
    refuse(subject + ": " + reason + "; " + hint);
  }
}

}  // namespace

struct Expression::Parser {
  mu::Parser formulas;
  std::array<double, 3> point{};
  double t = 0;
};

Expression::Expression(const std::string &flag, const std::string &text, int components)
    : Field(components), parser_(std::make_unique<Parser>()), subject_(flag + " '" + text + "'") {
  mu::Parser &formulas = parser_->formulas;
  formulas.DefineVar("x", &parser_->point[0]);
  formulas.DefineVar("y", &parser_->point[1]);
  formulas.DefineVar("z", &parser_->point[2]);
  formulas.DefineVar("t", &parser_->t);
  const char *hint = "write formulas in x, y, z and t, such as 4*y*(1-y)*sin(pi*t)";
  const auto found = static_cast<int>(compile(formulas, subject_, text, hint).size());
  if (found != components) {
    refuse(subject_ + " has " + std::to_string(found) + " component(s), but needs " +
           std::to_string(components) + " on this mesh; commas separate components");
  }
}

Expression::~Expression() = default;

bool Expression::depends_on_time() const {
  return parser_->formulas.GetUsedVar().count("t") > 0;
}

void Expression::evaluate(double t, int64_t n, int dimension, const double *points,
                          double *values) {
  parser_->t = t;
  for (int64_t i = 0; i < n; ++i) {
    std::copy_n(points + i * dimension, dimension, parser_->point.begin());
    int count = 0;
    std::copy_n(parser_->formulas.Eval(count), components(), values + i * components());
  }
}

std::vector<double> Expression::sample_checked(int dimension, const std::vector<double> &points) {
  std::vector<double> values = sample(0, dimension, points);
  ranks::together([&] {
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::isfinite(values[i])) continue;
      const double *point = &points[i / components() * dimension];
      refuse(subject_ + " is not finite at the point " +
             rounded(std::vector<double>(point, point + dimension)) + " and t = 0");
    }
  });
  return values;
}

std::vector<double> parse_numbers(const std::string &flag, const std::string &text) {
  const std::string subject = flag + " '" + text + "'";
  mu::Parser parser;
  std::vector<double> values =
      compile(parser, subject, text, "write finite numbers such as 0.01, 1e-3 or 2/3");
  for (const double value : values) {
    if (!std::isfinite(value)) refuse(subject + " is not a finite number");
  }
  return values;
}

}  // namespace driver
