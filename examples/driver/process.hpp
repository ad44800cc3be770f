// What the driver needs from the operating system.
#pragma once

#include <chrono>
#include <string>

namespace driver {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  void reset() { start_ = Clock::now(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// From now on SIGINT and SIGTERM only make interrupted() true.
void catch_signals();
bool interrupted();

/// The most memory that this process has held, in bytes; 0 if the system does not say.
double peak_memory();

/// The path of a mesh that comes with the program, in the build tree or in an installed prefix.
std::string bundled_mesh(const std::string &name);

/// Creates the folder of `file`, and throws a Failure unless the file could be written there.
void prepare_to_write(const std::string &file);

}  // namespace driver
