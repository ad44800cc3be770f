#pragma once

#include <functional>
#include <string>

#include "base/error.hpp"

namespace dln {

/// The values are those of the C API.
enum class LogLevel { warning = 1, info = 2, debug = 3 };

struct Log {
  std::function<void(LogLevel, const std::string &)> sink;
  LogLevel threshold = LogLevel::warning;

  template <class... Parts>
  void operator()(LogLevel level, const Parts &...parts) const {
    if (!sink || level > threshold) return;
    const auto stable_sink = sink;  // The host may replace the sink from inside it.
    stable_sink(level, text(parts...));
  }
};

}  // namespace dln
