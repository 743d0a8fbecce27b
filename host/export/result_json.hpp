// Writes gridswarm-result/1 (docs/reference/commands.md).
#pragma once

#include <span>

#include "gridswarm/solve.hpp"
#include "host/text/json.hpp"

namespace gridswarm::exports {

/// A list, or with several periods a list for each.
text::Json solution_to_json(std::span<const double> solution, std::size_t periods);

/// The settings are resolved.
text::Json settings_to_json(const Settings& settings);

/// Everything but `runs`, which is too long to hold twice: result_to_text adds it.
text::Json result_head(const Problem& problem, const Result& result);
std::string result_to_text(const text::Json& head, const Problem& problem, const Result& result);
/// The same for a result of `minimize`, which has no Problem.
std::string minimum_to_text(const Result& result);

}  // namespace gridswarm::exports
