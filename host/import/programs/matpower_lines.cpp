#include "host/import/programs/matpower_lines.hpp"

#include <fmt/format.h>

#include <cmath>

namespace gridswarm::imports {
namespace {

enum BranchColumn {
  kFromBus = 0,
  kToBus = 1,
  kReactance = 3,
  kRateA = 5,
  kTapRatio = 8,
  kPhaseShift = 9,
  kBranchStatus = 10,
  kLeastAngle = 11,
  kGreatestAngle = 12,
};
constexpr double kFullTurn = 360;

}  // namespace

std::string bus_name(double number) { return fmt::format("{}", number); }

std::vector<TransmissionLine> matpower_lines(const scripts::Script& script, const MatpowerBuses& buses,
                                             std::vector<std::string>& unread) {
  if (buses.size() == 1) return {};
  const MatpowerMatrix branches(script, "branch", kBranchStatus + 1);
  std::vector<TransmissionLine> lines;
  for (std::size_t row = 0; row < branches.rows(); ++row) {
    if (branches.at(row, kBranchStatus) <= 0) continue;
    const double from = branches.at(row, kFromBus), to = branches.at(row, kToBus);
    for (const double end : {from, to}) {
      if (!buses.contains(end)) branches.fail(row, fmt::format("there is no bus {}; correct the branch's ends", end));
    }
    // A branch from a bus to itself moves no power.
    if (!buses.at(from) || !buses.at(to) || from == to) continue;
    const double tap = branches.at(row, kTapRatio), rate = branches.at(row, kRateA, HUGE_VAL);
    const double reactance = branches.at(row, kReactance) * (tap == 0 ? 1 : tap);
    if (reactance == 0)
      branches.fail(row, "x is 0, but the DC power flow divides by it; give a small one, such as 1e-5");
    if (rate < 0) branches.fail(row, fmt::format("RATE_A is {}; give a positive limit, or 0 for none", rate));
    lines.push_back({.name = fmt::format("L{}", row + 1),
                     .from = bus_name(from),
                     .to = bus_name(to),
                     .reactance = reactance,
                     .limit = rate == 0 || std::isinf(rate) ? std::nullopt : std::optional(rate),
                     .shift = branches.at(row, kPhaseShift)});
  }
  if (branches.sets_any({kLeastAngle, kGreatestAngle}, kFullTurn)) unread.emplace_back("limits on angle differences");
  return lines;
}

}  // namespace gridswarm::imports
