#pragma once

// The objects behind the C handles. Each names what it depends on first, so that those die last.

#include <memory>

#include "api/guard.hpp"
#include "base/array.hpp"

namespace dln::mesh {
struct Mesh;
}
namespace dln::flow {
class Definition;
}
namespace dln::time {
struct SystemDefinition;
}

namespace dln::api {

struct Mesh {
  std::shared_ptr<Context> context;
  std::shared_ptr<const mesh::Mesh> mesh;  ///< Problems share it, so renaming makes a copy.
};

/// Exactly one of `flow` and `system` is set.
struct Problem {
  std::shared_ptr<Context> context;
  std::shared_ptr<flow::Definition> flow;
  std::shared_ptr<time::SystemDefinition> system;
  Location arrays = Location::host;
  int steppers = 0;       ///< How many exist.
  int busy_steppers = 0;  ///< How many are inside a call.

  /// Throws Fault::state from inside a callback of one of its steppers.
  void require_idle() const {
    if (busy_steppers > 0) fail(Fault::state, "a problem cannot change from inside its callbacks");
  }
};

}  // namespace dln::api

struct dln_mesh {
  std::shared_ptr<dln::api::Mesh> object;
};

struct dln_problem {
  std::shared_ptr<dln::api::Problem> object;
};
