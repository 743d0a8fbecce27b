// Puts the readings of a load file in order of time, and names what is missing or repeated.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "host/tables/grid.hpp"
#include "host/tables/timestamp.hpp"

namespace gridswarm::imports {

/// The load of one zone at one time.
struct LoadReading {
  std::size_t row = 0;
  std::size_t column = 0;  ///< Only if the periods run across the table.
  std::size_t zone = 0;
  tables::Timestamp stamp;
  std::optional<double> number;  ///< Of the period, within its day if the stamp has one.
  double position = 0;           ///< On the time axis, which sets it.
};

struct TimeAxis {
  std::vector<std::vector<LoadReading>> periods;  ///< In order. Each has one reading for each zone that is there.
  std::optional<double> period_hours;
  std::vector<std::string> times;  ///< A label for each period, if the file has dates or times of day.
  bool may_not_be_hours = false;   ///< The periods are only numbered, in a way that hours seldom are.
};

/// What the readings' stamps mean.
struct Calendar {
  bool has_dates = false;     ///< Otherwise days are only counted.
  bool counts_hours = false;  ///< The file gives hours as plain numbers.
};

/// `readings` are in the file's order. `range` is ProblemOptions::demand_range. Throws InputError.
TimeAxis arrange_in_time(std::vector<LoadReading> readings, Calendar calendar, const std::string& range,
                         const tables::Grid& grid, const text::Notify& notify);

}  // namespace gridswarm::imports
