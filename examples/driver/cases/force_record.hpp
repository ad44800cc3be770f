// Maxima and the period of drag and lift, gathered step by step in constant memory.
#pragma once

#include <array>
#include <limits>

#include "case.hpp"

namespace driver::cases {

class ForceRecord {
 public:
  static constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

  struct Point {
    double t = unknown, value = unknown;
  };
  struct Maxima {
    Point drag, lift;
  };

  void add(double t, double drag, double lift);

  const Maxima &overall() const { return overall_; }

  /// A period runs from one upward zero crossing of the lift to the next. Until one is complete,
  /// its length and its maxima are unknown.
  double period() const { return period_; }
  const Maxima &last_period() const { return last_period_; }

  Tallies tallies();

 private:
  using Trail = std::array<Point, 2>;  // The last two steps, the older first.

  Trail drag_, lift_;
  Maxima overall_, this_period_, last_period_;
  double crossing_ = unknown, period_ = unknown;
};

}  // namespace driver::cases
