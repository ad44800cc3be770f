#pragma once

// The edge between C and C++: argument checks, and exceptions turned into statuses.

#include <cstdint>
#include <memory>
#include <string>

#include "base/error.hpp"
#include "base/execution.hpp"
#include "dln/types.h"

namespace dln::api {

struct Context {
  Execution execution;
  std::string error;
  bool in_use = false;  ///< Threads, device and ranks are fixed once a mesh or a problem exists.
};

/// Runs `body`. If it throws, records "function: message" for the thread and for `context`, which
/// may be null.
dln_status run_guarded(const char *function, Context *context, FunctionRef<void()> body) noexcept;

/// Runs body(object) on the object behind a handle. The object lives until the call returns, even
/// if a callback destroys the handle.
template <class Handle, class Body>
dln_status call(const char *function, const char *name, Handle *handle, const Body &body) noexcept {
  if (handle == nullptr) {
    return run_guarded(function, nullptr, [&] { fail(Fault::argument, "`", name, "` is null"); });
  }
  const auto object = handle->object;
  return run_guarded(function, &context_of(*object), [&] { body(*object); });
}

inline Context &context_of(Context &context) {
  return context;
}

template <class Object>
Context &context_of(const Object &object) {
  return *object.context;
}

/// Each check throws Fault::argument with the argument's name.
template <class Pointer>
void require_pointer(const char *name, Pointer pointer) {
  if (pointer == nullptr) fail(Fault::argument, "`", name, "` is null");
}

/// Checks the pointer for a new handle, and clears it in case the call fails.
template <class Handle>
void require_output(const char *name, Handle **handle) {
  require_pointer(name, handle);
  *handle = nullptr;
}

/// The handle that `make` returns with `new`, on all ranks or on none.
template <class Make>
auto *made_together(const Communicator &ranks, const Make &make) {
  std::unique_ptr<std::remove_pointer_t<decltype(make())>> handle;
  ranks.agree_throughout([&] { handle.reset(make()); });
  return handle.release();
}

/// An empty array may be null.
void require_array(const char *name, const void *array, std::int64_t length, std::int64_t expected);
void require_finite(const char *name, double value);
void require_finite(const char *name, const double *host_values, std::int64_t length);
void require_positive(const char *name, double value);
void require_not_negative(const char *name, double value);
void require_in_range(const char *name, std::int64_t value, std::int64_t lowest,
                      std::int64_t highest);

/// Throws Fault::callback for "retry" and Fault::stopped for anything else but success.
void check_callback(const char *what, dln_callback_result result);

}  // namespace dln::api

/// DLN_CALL(mesh, [&](api::Mesh &self) { ... }) is the body of a C function on the handle `mesh`.
#define DLN_CALL(handle, ...) ::dln::api::call(__func__, #handle, handle, __VA_ARGS__)

struct dln_context {
  std::shared_ptr<dln::api::Context> object;
};
