#pragma once
#include <cstdlib>
namespace dln {
inline double tune_value(const char *name, double fallback) {
  const char *value = std::getenv(name);
  return value ? std::atof(value) : fallback;
}
}  // namespace dln
#define knob(name, fallback)                                            \
  ([] {                                                                 \
    static const double value = ::dln::tune_value("T_" name, fallback); \
    return value;                                                       \
  }())
