// Loads the input as a checkpoint of a flow in a square of eight cells. What loads must step.

#include "flow/navier_stokes.hpp"
#include "fuzz/checkpoint_target.hpp"
#include "mesh/grid.hpp"

namespace {

using namespace dln;

struct SmallFlow {
  static std::shared_ptr<flow::Definition> pose(Execution &execution) {
    execution.requested_threads = 1;
    const std::vector<mesh::Axis> axes(2, {0, 1, 2});
    return std::make_shared<flow::Definition>(
        execution, std::make_shared<mesh::Mesh>(mesh::make_grid(axes)), 0.1);
  }

  Execution execution;
  flow::NavierStokes equations{pose(execution)};
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  static SmallFlow small;  // A checkpoint replaces all that it remembers.
  fuzz::as_given_and_mended(data, size, [](const fuzz::Bytes &bytes) {
    fuzz::load(bytes, small.execution, small.equations,
               [](time::Stepper &stepper) { stepper.step_by(0.1); });
  });
  return 0;
}
