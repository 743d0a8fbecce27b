// Puts the dispatch of a copper plate on the network that its MATPOWER file describes.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/problem.hpp"
#include "host/import/load_case.hpp"
#include "host/import/programs/matpower.hpp"
#include "host/limits/limits.hpp"
#include "host/text/message.hpp"

namespace gridswarm {
namespace {

struct LineOverload {
  const TransmissionLine* line = nullptr;
  std::size_t period = 0;
  double flow = 0;

  [[nodiscard]] double excess() const { return flow - *line->limit; }
};

/// Each line in its worst period, and the worst line first.
std::vector<LineOverload> overloads_of(const Network& network, const std::vector<std::vector<double>>& flows) {
  std::vector<LineOverload> overloads;
  for (std::size_t k = 0; k < network.lines.size(); ++k) {
    if (!network.lines[k].limit) continue;
    LineOverload worst{&network.lines[k]};
    for (std::size_t t = 0; t < flows.size(); ++t) {
      if (std::abs(flows[t][k]) > worst.flow) worst = {worst.line, t, std::abs(flows[t][k])};
    }
    if (worst.excess() > limits::kBalanceTolerance) overloads.push_back(worst);
  }
  std::ranges::stable_sort(overloads, std::greater{}, &LineOverload::excess);
  return overloads;
}

Message overload_warning(const std::vector<LineOverload>& overloads, bool has_periods) {
  constexpr std::size_t kMostNamed = 3;
  std::string named;
  for (std::size_t k = 0; k < std::min(overloads.size(), kMostNamed); ++k) {
    const auto& [line, period, flow] = overloads[k];
    named += fmt::format("{}{} (bus {} to {}) carries {:.6g} MW{} against a limit of {:.6g}", k == 0 ? "" : ", ",
                         line->name, line->from, line->to, flow,
                         has_periods ? fmt::format(" in period {}", period + 1) : "", *line->limit);
  }
  if (overloads.size() > kMostNamed) named += fmt::format(", and {} more", overloads.size() - kMostNamed);
  return text::compose(
      "warning: this dispatch ignores the network, and overloads {} line{}: {}; keep to the limits with {}",
      overloads.size(), overloads.size() == 1 ? "" : "s", named, text::setting("network", "dc"));
}

}  // namespace

std::vector<Notice> copper_plate_caveats(const std::string& name, const ProblemOptions& options, const Problem& problem,
                                         std::span<const double> dispatch) try {
  const Case* plate = std::get_if<Case>(&problem);
  if (plate == nullptr || plate->network || plate->description != imports::kCopperPlate) return {};
  const std::size_t width = outputs_per_period(*plate);
  // A pipe cannot be read twice.
  std::error_code missing;
  if (dispatch.size() != width * plate->demand.size() || !std::filesystem::is_regular_file(name, missing)) return {};
  // The loads are scaled to what is generated, so that they also share any loss.
  ProblemOptions with_network{.variables = options.variables, .network = "dc"};
  for (std::size_t first = 0; first < dispatch.size(); first += width) {
    const std::span<const double> outputs = dispatch.subspan(first, width);
    with_network.demands.push_back(std::accumulate(outputs.begin(), outputs.end(), 0.0));
  }
  const Case system = imports::load_case(name, with_network);
  const std::vector<LineOverload> overloads = overloads_of(*system.network, details_of(system, dispatch).flows);
  if (overloads.empty()) return {};
  return {overload_warning(overloads, system.demand.size() > 1)};
} catch (const InputError&) {
  return {};
}

}  // namespace gridswarm
