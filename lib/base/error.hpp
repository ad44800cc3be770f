#pragma once

#include <cstdint>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

namespace dln {

/// Why an operation failed. The values are those of the C API's statuses.
enum class Fault : std::int32_t {
  argument = 1,
  state = 2,
  mesh = 3,
  io = 4,
  checkpoint = 5,
  callback = 6,  ///< A smaller step may help.
  stopped = 7,
  solver = 8,  ///< A smaller step may help.
  tolerance = 9,
  memory = 10,
  limit = 11,
  unsupported = 12,
  internal = 13
};

class Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string &message) : std::runtime_error(message), fault_(fault) {}
  Fault fault() const { return fault_; }
  bool smaller_step_may_help() const {
    return fault_ == Fault::callback || fault_ == Fault::solver;
  }

 private:
  Fault fault_;
};

/// Joins its arguments into a string, whatever the host's locale.
template <class... Parts>
std::string text(const Parts &...parts) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  (stream << ... << parts);
  return stream.str();
}

template <class... Parts>
[[noreturn]] void fail(Fault fault, const Parts &...parts) {
  throw Error(fault, text(parts...));
}

/// The exception being handled, of whatever type, as an Error.
Error current_error();

}  // namespace dln
