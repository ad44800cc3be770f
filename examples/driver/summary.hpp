// Gathers the results of a run.
#pragma once

#include "report.hpp"
#include "simulation.hpp"
#include "time_loop.hpp"

namespace driver {

Report summarise(const Simulation &simulation, Ending ending, const Timings &timings);

}  // namespace driver
