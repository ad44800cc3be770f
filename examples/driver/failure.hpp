// What ends the program early, and with which exit status.
#pragma once

#include <stdexcept>
#include <string>

namespace driver {

enum class Exit { done = 0, failed = 1, bad_input = 2 };

class Failure : public std::runtime_error {
 public:
  Failure(Exit status, const std::string &message) : std::runtime_error(message), status_(status) {}
  Exit status() const { return status_; }

 private:
  Exit status_;
};

[[noreturn]] inline void refuse(const std::string &message) {
  throw Failure(Exit::bad_input, message);
}

}  // namespace driver
