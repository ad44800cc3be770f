#pragma once

// What the targets of the checkpoint loader share.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "io/checkpoint.hpp"
#include "time/archive.hpp"

namespace dln::fuzz {

using Bytes = std::vector<std::uint8_t>;

inline void require(bool condition) {
  if (!condition) std::abort();
}

/// A checkpoint is refused, or else `go_on` runs from it. Any status is a fair answer to
/// a strange state; a crash or a hang is not.
inline void load(const Bytes &bytes, const Execution &execution, time::Problem &problem,
                 FunctionRef<void(time::Stepper &)> go_on) {
  time::Stepper stepper(execution, problem);
  try {
    ByteReader reader = io::open_checkpoint(bytes.data(), bytes.size());
    time::restore(time::read_archive(problem, execution.ranks(), reader), stepper, problem);
  } catch (const Error &error) {
    require(error.fault() == Fault::checkpoint && !stepper.started());
    return;
  }
  try {
    go_on(stepper);
  } catch (const Error &error) {
    require(error.fault() != Fault::internal);
  }
}

/// Tries the input as it is, and with its length and checksum mended, so that mutations reach the
/// fields.
inline void as_given_and_mended(const std::uint8_t *data, std::size_t size,
                                FunctionRef<void(const Bytes &)> attempt) {
  attempt({data, data + size});
  ByteWriter mended = io::begin_checkpoint();
  const std::size_t header = mended.bytes.size(), checksum = 8;
  if (size < header + checksum) return;
  mended.bytes.insert(mended.bytes.end(), data + header, data + size - checksum);
  attempt(io::seal_checkpoint(std::move(mended)));
}

}  // namespace dln::fuzz
