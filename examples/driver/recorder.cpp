#include "recorder.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "ranks.hpp"

namespace driver {

namespace {

constexpr std::array<std::pair<const char *, dln_value>, 8> value_columns = {
    {{"t", DLN_VALUE_TIME},
     {"k", DLN_VALUE_LAST_STEP},
     {"energy", DLN_VALUE_ENERGY},
     {"g_energy", DLN_VALUE_G_ENERGY},
     {"numerical_dissipation", DLN_VALUE_NUMERICAL_DISSIPATION},
     {"viscous_dissipation", DLN_VALUE_PHYSICAL_DISSIPATION},
     {"estimate", DLN_VALUE_ERROR_ESTIMATE},
     {"cfl", DLN_VALUE_CFL}}};

// A row has what its own step added to these.
constexpr std::array<std::pair<const char *, dln_count>, 3> count_columns = {
    {{"rejected", DLN_COUNT_REJECTED},
     {"linear_solves", DLN_COUNT_LINEAR_SOLVES},
     {"linear_iterations", DLN_COUNT_LINEAR_ITERATIONS}}};

double default_interval(const Settings &settings) {
  constexpr int frames = 50;
  return settings.until_steady ? HUGE_VAL : settings.t_end / frames;
}

}  // namespace

Recorder::Recorder(const Simulation &simulation)
    : simulation_(simulation),
      interval_(simulation.options.output_every.value_or(default_interval(simulation.settings))),
      previous_time_(simulation.time()),
      frames_(nullptr, dln_output_destroy) {
  dln_stepper *stepper = simulation.stepper.get();
  for (const auto &[name, which] : count_columns) previous_counts_.push_back(count(stepper, which));

  const std::string &folder = simulation.options.output;
  const int64_t steps = simulation.steps();
  ranks::on_root([&] { history_.emplace(folder + "/history.csv", columns(), steps); });
  frames_ = create(dln_output_destroy, dln_output_create, stepper, folder.c_str(), "flow",
                   steps > 0 ? DLN_OUTPUT_CONTINUE : DLN_OUTPUT_REPLACE);
  if (steps == 0) write_frame();
}

std::vector<std::string> Recorder::columns() const {
  const std::vector<std::string> of_case = simulation_.flow_case->columns();
  std::vector<std::string> names;
  names.reserve(value_columns.size() + count_columns.size() + of_case.size());
  for (const auto &column : value_columns) names.emplace_back(column.first);
  for (const auto &column : count_columns) names.emplace_back(column.first);
  names.insert(names.end(), of_case.begin(), of_case.end());

  // A boundary's name comes last in its column's, so a spreadsheet never takes it for a formula.
  const Options &options = simulation_.options;
  for (const std::string &boundary : options.forces_on) {
    for (int i = 0; i < simulation_.dimension; ++i) {
      names.push_back(std::string("force_") + "xyz"[i] + "_" + boundary);
    }
  }
  for (std::size_t number = 1; number <= options.probes.size(); ++number) {
    const std::string prefix = "probe" + std::to_string(number) + "_";
    for (int i = 0; i < simulation_.dimension; ++i) names.push_back(prefix + "uvw"[i]);
    names.push_back(prefix + "p");
  }
  return names;
}

Numbers Recorder::row() {
  dln_stepper *stepper = simulation_.stepper.get();
  Numbers all;
  const auto append = [&](const Numbers &more) { all.insert(all.end(), more.begin(), more.end()); };
  for (const auto &[name, which] : value_columns) append({value(stepper, which)});
  for (std::size_t i = 0; i < count_columns.size(); ++i) {
    const int64_t total = count(stepper, count_columns[i].second);
    append({static_cast<double>(total - std::exchange(previous_counts_[i], total))});
  }
  append(simulation_.flow_case->row(stepper));
  for (const auto &[boundary, vector] : simulation_.forces()) append(vector);
  for (const Numbers &point : simulation_.probes()) append(point);
  return all;
}

void Recorder::record_step() {
  const Numbers numbers = row();
  const int64_t step = simulation_.steps();
  ranks::on_root([&] { history_->append(step, numbers); });

  // The allowance lets a step that is meant to end on a multiple do so in spite of rounding.
  const auto intervals = [&](double t) { return std::floor(t / interval_ + 1e-6); };
  const double t = simulation_.time();
  if (interval_ == 0 || intervals(t) > intervals(previous_time_)) write_frame();
  previous_time_ = t;
}

void Recorder::write_frame() {
  if (frame_time_ == simulation_.time()) return;
  check(dln_output_write(frames_.get()));
  frame_time_ = simulation_.time();
}

void Recorder::sync() {
  ranks::on_root([&] { history_->sync(); });
}

}  // namespace driver
