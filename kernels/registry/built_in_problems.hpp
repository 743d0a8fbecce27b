// Every built-in kind of problem.
#pragma once

#include "kernels/day/objective.hpp"
#include "kernels/dispatch/objective.hpp"
#include "kernels/functions/objective.hpp"
#include "kernels/registry/type_list.hpp"
#ifndef GRIDSWARM_SINGLE
#include "kernels/grid/objective.hpp"
#endif

namespace gridswarm::kernels::GRIDSWARM_TARGET {

#ifdef GRIDSWARM_SINGLE
// Coupling rows need doubles, and the host refuses them in singles. A stand-in keeps their place.
#define GRIDSWARM_GRID_PROBLEM CallbackObjective
#else
#define GRIDSWARM_GRID_PROBLEM GridSchedule
#endif

using BuiltInProblems = TypeList<ProportionalDispatch, SlackDispatch, CornerDispatch, PenalisedDispatch, RepairedDay,
                                 PenalisedDay, functions::BenchmarkFunction, CallbackObjective, GRIDSWARM_GRID_PROBLEM>;

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
