// Loads the input as a checkpoint of Robertson's problem. What loads must save as the same bytes,
// and step.

#include "fuzz/checkpoint_target.hpp"
#include "time/stiff_problems.hpp"
#include "time/system.hpp"

namespace {

using namespace dln;

std::shared_ptr<time::SystemDefinition> robertson() {
  auto system = std::make_shared<time::SystemDefinition>();
  system->size = system->global_size = 3;
  system->rhs = [rhs = test::robertson().rhs](double, const double *y, double *f) { rhs(y, f); };
  return system;
}

void take_steps(time::Stepper &stepper) {
  const time::Controller::Kind kind = stepper.history().pace.kind;
  auto controller = std::make_shared<time::Controller>();
  controller->kind = kind == time::Controller::Kind::host ? time::Controller::Kind::pi : kind;
  controller->fixed_k = 0.1;
  stepper.settings.controller = controller;
  stepper.error_estimate();
  stepper.numerical_dissipation();
  stepper.interpolate(stepper.time() - stepper.last_step() / 2);
  for (int i = 0; i < 2; ++i) stepper.step();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  fuzz::as_given_and_mended(data, size, [](const fuzz::Bytes &bytes) {
    const Execution execution;
    time::System system(execution, robertson(), Location::host);
    fuzz::load(bytes, execution, system, [&](time::Stepper &stepper) {
      ByteWriter writer = io::begin_checkpoint();
      const auto header = static_cast<std::ptrdiff_t>(writer.bytes.size());
      time::write_archive(stepper, system, execution.ranks(), writer);
      fuzz::require(
          std::equal(writer.bytes.begin() + header, writer.bytes.end(), bytes.begin() + header));
      take_steps(stepper);
    });
  });
  return 0;
}
