#include "gridswarm/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gridswarm/functions.hpp"
#include "host/functions/instance.hpp"
#include "host/proof/claim.hpp"
#include "host/text/message.hpp"

namespace gridswarm {
namespace {

/// The decimals are negative for a claim such as 1.2141e5, whose last digit stands for tens.
text::PrintedNumber parse_claim(const std::string& digits) {
  std::optional<text::PrintedNumber> claim = text::parse_printed(digits);
  if (!claim) {
    throw InputError(text::compose("{} needs a cost such as 121412.54, got '{}'", text::setting("claimed"), digits));
  }
  const auto mantissa = text::parse_printed(std::string_view(digits).substr(0, digits.find_first_of("eE")));
  if (mantissa && std::abs(claim->value) > std::abs(mantissa->value)) {
    claim->decimals = mantissa->decimals - static_cast<int>(std::lround(std::log10(claim->value / mantissa->value)));
  }
  return *claim;
}

/// The values are finite.
std::vector<int> decimals_of(const PrintedSolution& solution) {
  if (!solution.decimals.empty()) return solution.decimals;
  std::vector<int> decimals;
  decimals.reserve(solution.values.size());
  for (const double value : solution.values) {
    const std::optional<text::PrintedNumber> shortest = text::parse_printed(fmt::to_string(value));
    decimals.push_back(std::max(1, shortest ? shortest->decimals : 0));
  }
  return decimals;
}

Assessment assess_printed(const Problem& problem, const PrintedSolution& solution,
                          std::optional<double> tolerance) try {
  if (!solution.decimals.empty() && solution.decimals.size() != solution.values.size()) {
    throw InputError(fmt::format("there are {} values, but decimal places for {}; give them for all or for none",
                                 solution.values.size(), solution.decimals.size()));
  }
  return std::visit([&](const auto& which) { return check(which, solution.values, tolerance); }, problem);
} catch (const InputError& error) {
  if (solution.origin.empty()) throw;
  throw InputError(solution.origin + ": " + error.message());
}

}  // namespace

Audit audit(const Problem& problem, const PrintedSolution& solution, const AuditSettings& settings) {
  if (settings.tolerance && !(*settings.tolerance >= 0)) {
    throw InputError(text::compose("{} must not be negative, got {}", text::setting("tolerance"), *settings.tolerance));
  }
  Audit result{.assessment = assess_printed(problem, solution, settings.tolerance)};
  const Function* function = std::get_if<Function>(&problem);
  if (function != nullptr && settings.on_notice && functions::definition_of(*function).is_noisy()) {
    settings.on_notice("this value leaves out the noise, which adds from 0 to 1");
  }
  if (!settings.claimed) return result;
  const text::PrintedNumber claim = parse_claim(*settings.claimed);
  const std::vector<int> decimals = decimals_of(solution);
  result.claim = std::visit(
      [&](const auto& which) { return proof::judge_claim(which, solution.values, decimals, claim); }, problem);
  // The caller's tolerance may allow more than the digits do.
  if (result.assessment.feasible) result.claim->feasible_as_printed = true;
  return result;
}

}  // namespace gridswarm
