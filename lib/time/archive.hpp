#pragma once

// A run as bytes: the payload of a checkpoint. docs/checkpoints.md gives the layout.

#include "base/bytes.hpp"
#include "time/stepper.hpp"

namespace dln::time {

struct Archive {
  Stepper::Snapshot snapshot;
  Work work;  ///< Counts only: seconds belong to a process, not to a run.
};

/// Collective; every rank gets the same bytes.
void write_archive(Stepper &stepper, const Problem &problem, const Communicator &ranks,
                   ByteWriter &writer);

/// Changes nothing. Throws Fault::checkpoint unless the bytes are a state that `problem` could
/// have reached.
Archive read_archive(const Problem &problem, const Communicator &ranks, ByteReader &reader);

void restore(const Archive &archive, Stepper &stepper, Problem &problem);

}  // namespace dln::time
