// The demands of several periods, from a table (docs/reference/input-files.md).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridswarm/problem.hpp"
#include "host/tables/document.hpp"

namespace gridswarm::imports {

struct Demands {
  std::vector<double> values;          ///< In MW, one for each period.
  std::optional<double> period_hours;  ///< The length of a period, if the file or the options give it.
  std::vector<std::string> times;      ///< Empty, or the timestamp of each period.
};

/// The demands that the options give in any of their forms. There are no values if they give none.
Demands given_demands(const ProblemOptions& options);

/// Reads a load file as a time series. Of the options, those that choose its columns, its range and the length of a
/// period count. Throws InputError.
Demands read_demands(tables::Document document, const ProblemOptions& options = {});

}  // namespace gridswarm::imports
