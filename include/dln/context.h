/* A context says where work runs and where messages go. */
#ifndef DLN_CONTEXT_H
#define DLN_CONTEXT_H

#include "dln/types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** How much a log message matters. */
typedef int32_t dln_log_level;
enum { DLN_LOG_WARNING = 1, DLN_LOG_INFO = 2, DLN_LOG_DEBUG = 3 };

/** Receives one message, without a line ending. */
typedef void (*dln_log_fn)(dln_log_level level, const char *message, void *user);

/** Creates a context that uses all cores and logs nothing. */
DLN_API dln_status dln_context_create(dln_context **context);

/** Releases the handle. Like every destroy function, it ignores null. */
DLN_API void dln_context_destroy(dln_context *context);

/** Sets the number of CPU threads; 0 means OpenMP's default. Call it before creating a mesh or a
 * problem. */
DLN_API dln_status dln_context_set_threads(dln_context *context, int32_t threads);

/** Picks the GPU, before creating a mesh or a problem. A process can use one GPU; a CPU build
 * has device 0 only. */
DLN_API dln_status dln_context_set_device(dln_context *context, int32_t device);

/** Sends messages up to `level` to `log`; null silences them. */
DLN_API dln_status dln_context_set_log(dln_context *context, dln_log_level level, dln_log_fn log,
                                       void *user);

/** Runs on a copy of an MPI communicator, given as its Fortran handle: MPI_Comm_c2f(comm) in C.
 * Call it before creating a mesh or a problem. The host initialises and finalises MPI. */
DLN_API dln_status dln_context_set_communicator(dln_context *context, int64_t communicator);

/** The number of CPU threads that kernels use. */
DLN_API dln_status dln_context_get_threads(const dln_context *context, int32_t *threads);

/** This process's rank and the number of ranks; 0 and 1 without a communicator. */
DLN_API dln_status dln_context_get_rank(const dln_context *context, int32_t *rank, int32_t *ranks);

/** The Kokkos back end: "OpenMP", "Serial", "Cuda", ... The string is never freed. */
DLN_API dln_status dln_context_get_backend(const dln_context *context, const char **backend);

/** The message of the latest failure on this context or a handle made from it; valid until the
 * next one. */
DLN_API dln_status dln_context_get_error(const dln_context *context, const char **message);

#ifdef __cplusplus
}
#endif

#endif
