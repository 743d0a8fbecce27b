// The constraints that couple the outputs, all in one form. The plain evaluator, the repair, `auto` and the proof work
// from these rows, and each row has one multiplier in each period. docs/internals/grid.md says how to add a kind.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gridswarm/check.hpp"
#include "host/limits/interval.hpp"
#include "host/network/power_flow.hpp"

namespace gridswarm::cases {

/// What a term makes of its output x. A unit that is not running adds nothing.
enum class TermQuantity {
  kOutput,      ///< factor * x
  kEmission,    ///< The unit's emission.
  kReserve,     ///< The unit's upper limit less x, but at most `factor`.
  kEnergyGain,  ///< What the store gains.
};

struct RowTerm {
  std::size_t output = 0;
  double factor = 1;
};

/// In each period, the sum of the terms must lie within that period's limits.
struct CouplingRow {
  Violation::Kind kind = Violation::Kind::kBalance;
  std::size_t subject = 0;  ///< The number of its island, requirement, store or line.
  TermQuantity quantity = TermQuantity::kOutput;
  std::vector<RowTerm> terms;
  std::vector<limits::Interval> limits;
  double tolerance = 0;
  bool has_loss = false;     ///< The transmission loss is taken off the sum.
  bool accumulates = false;  ///< The sum includes those of all earlier periods.
};

/// All rows but those of the lines. `topology` is null without a network.
std::vector<CouplingRow> coupling_rows(const Case& system, const network::Topology* topology);
/// A row for each line whose limit some balanced outputs within their own limits would break.
std::vector<CouplingRow> line_rows(const Case& system, const network::PowerFlow& power_flow);

/// What a row requires in one period, such as "the limit of 240 MW on line 6 (4 to 5)".
std::string requirement_of(const Case& system, const CouplingRow& row, std::size_t period);
/// Says how `sum` misses the row's limits.
std::string breach_of(const Case& system, const CouplingRow& row, std::size_t period, double sum);
/// Its name or number, and its ends.
std::string line_label(const Network& network, std::size_t line);

/// The MW that each bus draws for a MW of demand.
std::vector<double> load_shares(const Network& network);

}  // namespace gridswarm::cases
