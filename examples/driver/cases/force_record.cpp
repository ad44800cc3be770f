#include "cases/force_record.hpp"

#include <cmath>

namespace driver::cases {

namespace {

using Point = ForceRecord::Point;

// The top of the parabola through three steps if the middle one is highest, and else the last.
Point summit(const Point &a, const Point &b, const Point &c) {
  if (!(b.value > a.value && b.value >= c.value)) return c;
  const double rise = (b.value - a.value) / (b.t - a.t);
  const double curvature = ((c.value - b.value) / (c.t - b.t) - rise) / (c.t - a.t);
  const double t = (a.t + b.t - rise / curvature) / 2;
  return {t, a.value + (t - a.t) * (rise + curvature * (t - b.t))};
}

void keep_higher(Point &record, const Point &candidate) {
  if (std::isnan(record.value) || candidate.value > record.value) record = candidate;
}

}  // namespace

void ForceRecord::add(double t, double drag, double lift) {
  const Point before = lift_[1];
  if (before.value < 0 && lift >= 0) {
    const double crossing = t - (t - before.t) * lift / (lift - before.value);
    if (!std::isnan(crossing_)) {
      period_ = crossing - crossing_;
      last_period_ = this_period_;
    }
    crossing_ = crossing;
    this_period_ = {};
  }

  for (Maxima *maxima : {&overall_, &this_period_}) {
    keep_higher(maxima->drag, summit(drag_[0], drag_[1], {t, drag}));
    keep_higher(maxima->lift, summit(lift_[0], lift_[1], {t, lift}));
  }
  drag_ = {drag_[1], {t, drag}};
  lift_ = {lift_[1], {t, lift}};
}

Tallies ForceRecord::tallies() {
  Tallies all = {{"crossing", &crossing_}, {"period", &period_}};
  const auto name = [&](const std::string &suffix, Point &drag, Point &lift) {
    all.insert({{"drag_" + suffix, &drag.value},
                {"drag_" + suffix + "_time", &drag.t},
                {"lift_" + suffix, &lift.value},
                {"lift_" + suffix + "_time", &lift.t}});
  };
  name("older", drag_[0], lift_[0]);
  name("newer", drag_[1], lift_[1]);
  name("max", overall_.drag, overall_.lift);
  name("max_this_period", this_period_.drag, this_period_.lift);
  name("max_last_period", last_period_.drag, last_period_.lift);
  return all;
}

}  // namespace driver::cases
