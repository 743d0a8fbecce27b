// A solution as tables to hand on (docs/reference/commands.md#saved-dispatches).
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "gridswarm/problem.hpp"

namespace gridswarm::exports {

/// For each period, a price for each bus. It is empty if there are none.
using BusPrices = std::span<const std::vector<double>>;

/// Throws InputError unless the prices are empty, or have the periods and buses of the case.
void require_prices_fit(const Case& system, BusPrices prices);
/// Its name, or else its two buses.
std::string line_label(const TransmissionLine& line);

/// Nothing, a finite number or a text.
using SheetCell = std::variant<std::monostate, double, std::string>;
using SheetRow = std::vector<SheetCell>;

/// The rows are made one at a time, because a year of a large case has millions.
struct SolutionSheet {
  std::string name;
  std::vector<std::string> headings;
  std::size_t rows = 0;
  std::function<SheetRow(std::size_t)> row;
};

/// A row for each output and, with a network, for each bus and line. It refers to the arguments.
SolutionSheet single_sheet(const Problem& problem, std::span<const double> solution, BusPrices prices);
/// The outputs, the prices and the flows, each on a sheet of its own. They refer to the arguments.
std::vector<SolutionSheet> separate_sheets(const Problem& problem, std::span<const double> solution, BusPrices prices);

std::string sheet_to_csv(const SolutionSheet& sheet);
/// The bytes of an .xlsx file. Throws InputError if a sheet has more rows than a spreadsheet can hold.
std::string sheets_to_workbook(const std::vector<SolutionSheet>& sheets);

}  // namespace gridswarm::exports
