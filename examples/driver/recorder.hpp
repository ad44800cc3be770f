// What --output writes: frames for ParaView, and the history.
#pragma once

#include <optional>

#include "history.hpp"
#include "simulation.hpp"

namespace driver {

class Recorder {
 public:
  /// Starts the files, or after a restart cuts them back to the checkpoint.
  explicit Recorder(const Simulation &simulation);

  /// Adds a row for the step just taken, and a frame if one is due. Frames fall on the steps that
  /// the controller chose, so output never changes a result.
  void record_step();

  /// Adds a frame of the current state, unless it has one.
  void write_frame();

  void sync();

 private:
  std::vector<std::string> columns() const;
  Numbers row();

  const Simulation &simulation_;
  double interval_;
  double previous_time_;
  std::optional<double> frame_time_;
  std::vector<int64_t> previous_counts_;
  std::optional<History> history_;  // On the root rank only.
  Owned<dln_output> frames_;
};

}  // namespace driver
