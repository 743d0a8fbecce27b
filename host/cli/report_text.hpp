// What `study` and `report` print.
#pragma once

#include "gridswarm/report.hpp"

namespace gridswarm::cli {

/// Prints the statistics: as JSON, or as tables with the report's statements.
void print_report(const Report& report, const std::string& folder, bool json);

}  // namespace gridswarm::cli
