// Every built-in kind of problem.
#pragma once

#include "kernels/day/objective.hpp"
#include "kernels/dispatch/objective.hpp"
#include "kernels/functions/objective.hpp"
#include "kernels/registry/type_list.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

using BuiltInProblems = TypeList<ProportionalDispatch, SlackDispatch, CornerDispatch, PenalisedDispatch, RepairedDay,
                                 PenalisedDay, functions::BenchmarkFunction, CallbackObjective>;

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
