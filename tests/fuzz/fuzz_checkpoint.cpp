// Loads the input as a checkpoint of Robertson's problem: once as it is, and once with its length
// and checksum mended, so that mutations reach the fields. What loads must also step and save.
//
// Sources: tests/fuzz/host_vectors.cpp lib/io/checkpoint.cpp lib/time/archive.cpp
// Sources: lib/time/assessment.cpp lib/time/coefficients.cpp lib/time/controller.cpp
// Sources: lib/time/dense_lu.cpp lib/time/diagnostics.cpp lib/time/estimator.cpp
// Sources: lib/time/newton.cpp lib/time/planning.cpp lib/time/schedule.cpp lib/time/stepper.cpp
// Sources: lib/time/system.cpp

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "io/checkpoint.hpp"
#include "time/archive.hpp"
#include "time/stiff_problems.hpp"
#include "time/system.hpp"

namespace {

using namespace dln;

void require(bool condition) {
  if (!condition) std::abort();
}

std::shared_ptr<time::SystemDefinition> robertson() {
  auto system = std::make_shared<time::SystemDefinition>();
  system->size = system->global_size = 3;
  system->rhs = [rhs = test::robertson().rhs](double, const double *y, double *f) { rhs(y, f); };
  return system;
}

// Any status is a fair answer to a strange state; a crash or a hang is not.
void go_on(time::Stepper &stepper, time::Controller::Kind kind) {
  auto controller = std::make_shared<time::Controller>();
  controller->kind = kind == time::Controller::Kind::host ? time::Controller::Kind::pi : kind;
  controller->fixed_k = 0.1;
  stepper.settings.controller = controller;
  try {
    stepper.error_estimate();
    stepper.numerical_dissipation();
    stepper.interpolate(stepper.time() - stepper.last_step() / 2);
    for (int i = 0; i < 2; ++i) stepper.step();
  } catch (const Error &error) {
    require(error.fault() != Fault::internal);
  }
}

void load(const std::vector<std::uint8_t> &bytes) {
  const Execution execution;
  time::System system(execution, robertson(), Location::host);
  time::Stepper stepper(execution, system);
  try {
    ByteReader reader = io::open_checkpoint(bytes.data(), bytes.size());
    time::restore(time::read_archive(system, execution.ranks(), reader), stepper, system);
  } catch (const Error &error) {
    require(error.fault() == Fault::checkpoint && !stepper.started());
    return;
  }
  ByteWriter writer = io::begin_checkpoint();
  const auto header = static_cast<std::ptrdiff_t>(writer.bytes.size());
  time::write_archive(stepper, system, execution.ranks(), writer);
  require(std::equal(writer.bytes.begin() + header, writer.bytes.end(), bytes.begin() + header));
  go_on(stepper, stepper.history().pace.kind);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  load({data, data + size});
  ByteWriter mended = io::begin_checkpoint();
  const std::size_t header = mended.bytes.size(), checksum = 8;
  if (size < header + checksum) return 0;
  mended.bytes.insert(mended.bytes.end(), data + header, data + size - checksum);
  load(io::seal_checkpoint(std::move(mended)));
  return 0;
}
