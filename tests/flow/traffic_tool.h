/* A Kokkos Tools library that counts what would be costly on a GPU. */
#ifndef DLN_TESTS_TRAFFIC_TOOL_H
#define DLN_TESTS_TRAFFIC_TOOL_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct traffic {
  uint64_t allocations, launches, copies, largest_copy;
};

/* The counts since the last call. */
struct traffic take_traffic(void);

#ifdef __cplusplus
}
#endif

#endif
