#include "traffic_tool.h"

#include <string.h>

struct space {
  char name[64];
};

static struct traffic counts;

struct traffic take_traffic(void) {
  const struct traffic taken = counts, none = {0, 0, 0, 0};
  counts = none;
  return taken;
}

void kokkosp_begin_parallel_for(const char *name, uint32_t device, uint64_t *kernel) {
  (void)name, (void)device;
  *kernel = counts.launches++;
}

void kokkosp_begin_parallel_reduce(const char *name, uint32_t device, uint64_t *kernel) {
  kokkosp_begin_parallel_for(name, device, kernel);
}

void kokkosp_allocate_data(struct space space, const char *name, const void *data, uint64_t bytes) {
  (void)space, (void)name, (void)data, (void)bytes;
  ++counts.allocations;
}

void kokkosp_begin_deep_copy(struct space to_space, const char *to_name, const void *to,
                             struct space from_space, const char *from_name, const void *from,
                             uint64_t bytes) {
  (void)to_space, (void)to_name, (void)to, (void)from_space, (void)from;
  if (strcmp(from_name, "Scalar") == 0) return; /* A fill. */
  ++counts.copies;
  if (bytes > counts.largest_copy) counts.largest_copy = bytes;
}
