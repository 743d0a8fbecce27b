// The plain evaluator, made ready for many dispatches of one valid case.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/case/outputs.hpp"
#include "host/case/rows.hpp"

namespace gridswarm::cases {

class Evaluator {
 public:
  /// `source` must outlive it.
  explicit Evaluator(const Case& source);

  /// As `check`. It also fills in `details`, if that is given.
  Assessment assess(std::span<const double> dispatch, std::optional<double> tolerance = {},
                    DispatchDetails* details = nullptr) const;
  /// The MW on each line in one period.
  [[nodiscard]] std::vector<double> flows(std::size_t period, std::span<const double> outputs) const;

  const Case& system;
  const OutputLayout layout;
  const std::optional<network::PowerFlow> power_flow;
  const std::vector<CouplingRow> rows;  ///< Without the lines, which it judges by the power flow itself.
};

}  // namespace gridswarm::cases
