#include "time/archive.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "base/vector_ops.hpp"

namespace dln::time {
namespace {

// Far beyond any run, and far from overflow.
constexpr std::int64_t largest_count = std::int64_t{1} << 53;

void expect(bool condition, const char *what) {
  if (!condition) fail(Fault::checkpoint, "the checkpoint is corrupted: ", what);
}

// The order of this list is the format. Fields may be added only with a new version.
template <class HistoryType, class Visit>
void for_each_field(HistoryType &h, const Visit &visit) {
  const auto each = [&](auto &...fields) { (visit(fields), ...); };
  each(h.clock.t, h.clock.shown, h.clock.grid.origin, h.clock.grid.k, h.clock.grid.index);
  each(h.depth, h.smooth, h.rough, h.stepped, h.start_estimate);
  for (auto &step : h.steps) each(step.k, step.theta, step.damped);
  each(h.pace.kind, h.pace.next_k, h.pace.last_ratio, h.pace.dissipation, h.pace.opening);
  each(h.retry.k, h.retry.rejections, h.retry.failures);
  each(h.counts.steps, h.counts.rejected, h.counts.failed, h.counts.forced);
}

using WorkCount = std::int64_t Work::*;
constexpr WorkCount work_counts[] = {&Work::implicit_solves, &Work::linear_solves,
                                     &Work::linear_iterations, &Work::rhs_evaluations,
                                     &Work::jacobian_evaluations};

// Every field takes eight bytes: a double, or else an integer.
template <class T>
void write_field(T field, ByteWriter &writer) {
  if constexpr (std::is_same_v<T, double>) {
    writer.write(field);
  } else {
    writer.write(static_cast<std::int64_t>(field));
  }
}

template <class T>
constexpr std::int64_t largest_field() {
  if (std::is_same_v<T, bool>) return 1;
  if (std::is_same_v<T, Controller::Kind>) return static_cast<int>(Controller::Kind::host);
  return std::is_same_v<T, std::int32_t> ? 1000 : largest_count;
}

template <class T>
void read_field(T &field, ByteReader &reader) {
  if constexpr (std::is_same_v<T, double>) {
    field = reader.read<double>();
    expect(std::isfinite(field), "a time or a step size is not finite");
  } else {
    const auto value = reader.read<std::int64_t>();
    expect(value >= 0 && value <= largest_field<T>(), "a count or a flag is out of range");
    field = static_cast<T>(value);
  }
}

void validate(const History &h) {
  expect(h.depth >= 1 && h.depth <= kept_levels && h.smooth >= 1 &&
             (h.smooth == h.depth || h.smooth == h.depth - 1),
         "the number of levels is impossible");
  expect(h.stepped ? h.depth >= 2 : h.depth <= 2, "the levels do not match the steps");
  expect(h.clock.grid.k >= 0 && has_reached(h.clock, h.clock.shown), "its times disagree");
  for (int i = 0; i < kept_levels - 1; ++i) {
    const Step &step = h.steps[i];
    expect(i + 1 < h.depth ? step.k > 0 : step.k == 0, "its times are not in order");
    // A two-step formula needs a smooth level before its own two, unless that has been dropped.
    const bool two_step = !step.damped && (i + 2 < h.smooth || h.smooth == kept_levels);
    expect(two_step ? step.theta >= 0 && step.theta <= 1 : step.theta == 1,
           "a step has an impossible theta");
  }
  expect(std::min({h.start_estimate, h.pace.next_k, h.pace.last_ratio, h.pace.dissipation,
                   h.retry.k}) >= 0,
         "the controller's memory holds a negative number");
}

}  // namespace

void write_archive(Stepper &stepper, const Problem &problem, const Communicator &ranks,
                   ByteWriter &writer) {
  stepper.require_started();
  const History &history = stepper.history();
  writer.write(problem.fingerprint());
  for_each_field(history, [&](auto field) { write_field(field, writer); });
  for (const auto count : work_counts) {
    const double most = ranks.max(static_cast<double>(problem.work.*count));
    writer.write(static_cast<std::int64_t>(most));
  }
  for (int i = 0; i < history.depth; ++i) problem.write_vector(stepper.levels()[i], writer);
  problem.write_memory(writer);
}

Archive read_archive(const Problem &problem, const Communicator &ranks, ByteReader &reader) {
  if (reader.read<std::uint64_t>() != problem.fingerprint()) {
    fail(Fault::checkpoint, "the checkpoint is of another problem: its mesh, its periodic ",
         "boundaries or its system size differ; set up the problem that wrote it");
  }
  Archive archive;
  History &history = archive.snapshot.history;
  for_each_field(history, [&](auto &field) { read_field(field, reader); });
  validate(history);
  for (const auto count : work_counts) read_field(archive.work.*count, reader);
  for (int i = 0; i < history.depth; ++i) {
    Vector &level = archive.snapshot.levels[i];
    level = problem.read_vector(reader);
    expect(!ranks.any(!locally_finite(level)), "the state is not finite");
  }
  archive.snapshot.memory = problem.read_memory(reader);
  return archive;
}

void restore(const Archive &archive, Stepper &stepper, Problem &problem) {
  stepper.roll_back(archive.snapshot);
  for (const auto count : work_counts) problem.work.*count = archive.work.*count;
}

}  // namespace dln::time
