// What the options change in a case, whatever it was read from. Each change drops the case's reference.
#pragma once

#include "gridswarm/problem.hpp"
#include "host/import/loads/demand_file.hpp"
#include "host/text/text.hpp"

namespace gridswarm::imports {

/// Replaces the demand, the times and the length of a period, as far as they are given.
void set_periods(Case& system, const Demands& given);

/// Lets each unit with a p_min above 0 be off. It has no minimum times, and its starts cost nothing.
void allow_stops(Case& system);
/// Names the units whose commitment is lost, since an output of 0 cannot tell whether they are off.
void report_unstoppable(const std::vector<std::string>& names, const text::Notify& notify);

/// Applies `reserve` and `heat_demand`, and requires the network that `network` asks for. Throws InputError.
void set_requirements(Case& system, const ProblemOptions& options, const text::Notify& notify);

}  // namespace gridswarm::imports
