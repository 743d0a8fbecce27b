// A dispatch and what follows from it, as tables for people.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gridswarm/check.hpp"

namespace gridswarm::cli {

/// For each period, a price for each bus. It is empty if there are none.
using PriceRows = std::span<const std::vector<double>>;

struct DispatchView {
  PriceRows prices;
  bool with_costs = false;                            ///< One period then has each output's limits, cost and emission.
  std::string_view in_full = "--out FILE or --json";  ///< What gives the whole of a schedule.
};

/// Its name, or else its two buses.
std::string line_name(const TransmissionLine& line);
/// One period a line, or one output a line if there is one period. The prices and the binding lines follow.
void print_dispatch(const Case& system, std::span<const double> dispatch, const DispatchView& view);
/// Cost, generation, loss, emission and imbalance.
void print_totals(const Case& system, std::span<const double> dispatch, const Assessment& assessment);

}  // namespace gridswarm::cli
