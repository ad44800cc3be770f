#include "fuzz/mesh_target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  return dln::fuzz::try_reader(dln::io::read_medit, data, size);
}
