#include "api/guard.hpp"

#include <cmath>
#include <cstdio>
#include <new>

#include "base/float_environment.hpp"

namespace dln::api {
namespace {

// A plain buffer needs no allocation to report "out of memory", and outlives thread destructors.
thread_local char last_error[2048] = "";

// Cutting a long message must not leave half a UTF-8 character.
void drop_split_character() {
  std::size_t end = sizeof last_error - 1;
  while (end > 0 && (last_error[end - 1] & 0xC0) == 0x80) --end;
  if (end > 0 && (last_error[end - 1] & 0x80) != 0) last_error[end - 1] = '\0';
}

void record(const char *function, const char *message) {
  const int length = std::snprintf(last_error, sizeof last_error, "%s: %s", function, message);
  if (length >= static_cast<int>(sizeof last_error)) drop_split_character();
}

}  // namespace

dln_status run_guarded(const char *function, Context *context, FunctionRef<void()> body) noexcept {
  const QuietFloats floats;
  try {
    body();
    return DLN_OK;
  } catch (...) {
    try {
      const Error error = current_error();
      record(function, error.what());
      if (context != nullptr) context->error = last_error;
      return static_cast<dln_status>(error.fault());
    } catch (const std::bad_alloc &) {
      record(function, "out of memory");
      return DLN_ERROR_MEMORY;
    }
  }
}

void require_array(const char *name, const void *array, std::int64_t length,
                   std::int64_t expected) {
  if (length != expected) {
    fail(Fault::argument, "`", name, "` has length ", length, ", but must have ", expected);
  }
  if (length > 0) require_pointer(name, array);
}

void require_finite(const char *name, double value) {
  if (!std::isfinite(value))
    fail(Fault::argument, "`", name, "` is ", value, "; it must be finite");
}

void require_finite(const char *name, const double *host_values, std::int64_t length) {
  for (std::int64_t i = 0; i < length; ++i) {
    if (!std::isfinite(host_values[i]))
      require_finite(text(name, "[", i, "]").c_str(), host_values[i]);
  }
}

void require_positive(const char *name, double value) {
  require_finite(name, value);
  if (value <= 0) fail(Fault::argument, "`", name, "` is ", value, "; it must be positive");
}

void require_not_negative(const char *name, double value) {
  require_finite(name, value);
  if (value < 0) fail(Fault::argument, "`", name, "` is ", value, "; it must not be negative");
}

void require_in_range(const char *name, std::int64_t value, std::int64_t lowest,
                      std::int64_t highest) {
  if (value < lowest || value > highest) {
    fail(Fault::argument, "`", name, "` is ", value, "; it must be from ", lowest, " to ", highest);
  }
}

void check_callback(const char *what, dln_callback_result result) {
  if (result == DLN_CALLBACK_OK) return;
  if (result == DLN_CALLBACK_RETRY) {
    fail(Fault::callback, "the ", what, " callback asked for a smaller step");
  }
  fail(Fault::stopped, "the ", what, " callback asked to stop (it returned ", result, ")");
}

}  // namespace dln::api

const char *dln_get_last_error(void) {
  return dln::api::last_error;
}
