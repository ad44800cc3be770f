#include "dln/context.h"

#include <iterator>

#include "api/guard.hpp"

using namespace dln;
using namespace dln::api;

namespace {

void require_unused(const Context &context) {
  if (context.in_use) {
    fail(Fault::state, "this context already has a mesh or a problem; make this call first");
  }
}

}  // namespace

#define DLN_QUOTE(token) #token
#define DLN_DOTTED(a, b, c) DLN_QUOTE(a) "." DLN_QUOTE(b) "." DLN_QUOTE(c)

const char *dln_get_version(void) {
  return DLN_DOTTED(DLN_VERSION_MAJOR, DLN_VERSION_MINOR, DLN_VERSION_PATCH);
}

const char *dln_get_status_name(dln_status status) {
  static constexpr const char *names[] = {"DLN_OK",
                                          "DLN_ERROR_ARGUMENT",
                                          "DLN_ERROR_STATE",
                                          "DLN_ERROR_MESH",
                                          "DLN_ERROR_IO",
                                          "DLN_ERROR_CHECKPOINT",
                                          "DLN_ERROR_CALLBACK",
                                          "DLN_ERROR_STOPPED",
                                          "DLN_ERROR_SOLVER",
                                          "DLN_ERROR_TOLERANCE",
                                          "DLN_ERROR_MEMORY",
                                          "DLN_ERROR_LIMIT",
                                          "DLN_ERROR_UNSUPPORTED",
                                          "DLN_ERROR_INTERNAL"};
  static_assert(std::size(names) == DLN_ERROR_INTERNAL + 1);
  static_assert(static_cast<int>(Fault::internal) == DLN_ERROR_INTERNAL);
  return status >= 0 && status <= DLN_ERROR_INTERNAL ? names[status] : "an unknown status";
}

dln_status dln_context_create(dln_context **context) {
  return run_guarded(__func__, nullptr, [&] {
    require_output("context", context);
    *context = new dln_context{std::make_shared<Context>()};
  });
}

void dln_context_destroy(dln_context *context) {
  delete context;
}

dln_status dln_context_set_threads(dln_context *context, int32_t threads) {
  return DLN_CALL(context, [&](Context &self) {
    constexpr int most_threads = 512;  // Kokkos 3 aborts beyond this.
    require_in_range("threads", threads, 0, most_threads);
    require_unused(self);
    self.execution.requested_threads = threads;
  });
}

dln_status dln_context_set_device(dln_context *context, int32_t device) {
  return DLN_CALL(context, [&](Context &self) {
    require_in_range("device", device, 0, Execution::device_count() - 1);
    require_unused(self);
    self.execution.requested_device = device;
  });
}

dln_status dln_context_set_log(dln_context *context, dln_log_level level, dln_log_fn log,
                               void *user) {
  return DLN_CALL(context, [&](Context &self) {
    require_in_range("level", level, DLN_LOG_WARNING, DLN_LOG_DEBUG);
    self.execution.log = {nullptr, static_cast<LogLevel>(level)};
    if (log == nullptr) return;
    self.execution.log.sink = [log, user](LogLevel severity, const std::string &message) {
      log(static_cast<dln_log_level>(severity), message.c_str(), user);
    };
  });
}

dln_status dln_context_set_communicator(dln_context *context, int64_t communicator) {
  return DLN_CALL(context, [&](Context &self) {
    require_unused(self);
    self.execution.communicator = make_mpi_communicator(self.execution, communicator);
  });
}

dln_status dln_context_get_threads(const dln_context *context, int32_t *threads) {
  return DLN_CALL(context, [&](Context &self) {
    require_pointer("threads", threads);
    *threads = self.execution.threads();
  });
}

dln_status dln_context_get_rank(const dln_context *context, int32_t *rank, int32_t *ranks) {
  return DLN_CALL(context, [&](Context &self) {
    require_pointer("rank", rank);
    require_pointer("ranks", ranks);
    *rank = self.execution.ranks().rank();
    *ranks = self.execution.ranks().size();
  });
}

dln_status dln_context_get_backend(const dln_context *context, const char **backend) {
  return DLN_CALL(context, [&](Context &) {
    require_pointer("backend", backend);
    *backend = Execution::backend();
  });
}

dln_status dln_context_get_error(const dln_context *context, const char **message) {
  return DLN_CALL(context, [&](Context &self) {
    require_pointer("message", message);
    *message = self.error.c_str();
  });
}
