#include "host/search/single_limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <set>

#include "host/case/outputs.hpp"
#include "host/functions/compile.hpp"
#include "host/own/function.hpp"
#include "host/search/kernel_value.hpp"
#include "host/search/single_tables.hpp"
#include "host/text/message.hpp"
#include "kernels/compiler/cpu_compiler.hpp"

namespace gridswarm::search {
namespace {

/// Algorithms square distances, and a single ends at 3.4e38.
constexpr double kWidestSingleBox = 1e18;
constexpr double kLargestSingleValue = std::numeric_limits<float>::max();
/// A box must be this wide for its size, so that it holds about a thousand singles.
constexpr double kLeastRelativeWidth = 1e-4;
/// Up to here, singles hold every whole number and the halves between them.
constexpr double kLargestSingleInteger = 0x1p23;

[[noreturn]] void refuse_singles(const std::string& why, const std::string& other_cure = {}) {
  throw InputError(text::compose("{} cannot be used: {}; use {}{}", text::setting("precision", "single"), why,
                                 text::setting("precision", "double"), other_cure));
}

void require_box(const std::string& name, const SearchProblem& problem) {
  for (std::size_t j = 0; j < problem.low.size(); ++j) {
    const double low = problem.own != nullptr ? problem.own->bounds.low[j] : problem.low[j];
    const double high = problem.own != nullptr ? problem.own->bounds.high[j] : problem.high[j];
    const double width = high - low;
    const double size = std::max(std::abs(low), std::abs(high));
    const bool is_whole = problem.own != nullptr && !problem.own->integrality.empty() && problem.own->integrality[j];
    const double largest = is_whole ? kLargestSingleInteger : kWidestSingleBox;
    const bool is_narrow = !is_whole && width > 0 && width < std::max(kLeastRelativeWidth * size, 1 / kWidestSingleBox);
    if (size <= largest && !is_narrow) continue;
    refuse_singles(fmt::format("x[{}] of {} goes from {} to {}, which is {}", j, name, low, high,
                               is_narrow ? "too narrow for singles to resolve" : fmt::format("beyond {}", largest)),
                   ", or shift and scale that variable");
  }
}

/// Two corners of the box, and a few points inside it.
std::vector<std::vector<double>> sample_points(const SearchProblem& problem) {
  constexpr int kSamples = 8;
  std::vector<std::vector<double>> points = {problem.low, problem.high};
  // A Weyl sequence: the fractions of the multiples of the golden ratio are evenly spread.
  for (double share = 0; points.size() < kSamples;) {
    std::vector<double>& point = points.emplace_back(problem.low);
    for (std::size_t j = 0; j < point.size(); ++j) {
      share = std::fmod(share + std::numbers::phi, 1.0);
      point[j] = std::lerp(problem.low[j], problem.high[j], share);
    }
  }
  return points;
}

void require_values(const std::string& name, const SearchProblem& problem) {
  for (const std::vector<double>& point : sample_points(problem)) {
    Run run;
    problem.assess_best(point, 0, run);
    // The user's own objective may be infinite on purpose.
    if (std::abs(run.objective) <= kLargestSingleValue || (problem.own != nullptr && !run.feasible)) continue;
    refuse_singles(fmt::format("the objective of {} reaches {:.3g} within its limits, and singles end at {:.3g}", name,
                               run.objective, kLargestSingleValue));
  }
}

/// Only the kernel itself shows whether a step inside the user's objective overflows, or loses all its digits.
void require_kernel_values(const std::string& name, const SearchProblem& problem) {
  std::set<double> in_doubles;
  std::set<double> in_singles;
  int overflows = 0;
  for (std::vector<double> point : sample_points(problem)) {
    for (std::size_t j = 0; j < point.size(); ++j) {
      const auto [low, high] = rounded_inward({problem.low[j], problem.high[j]});
      point[j] = std::clamp(static_cast<float>(point[j]), low, high);
    }
    const double value = own_value(problem, point);
    if (!std::isfinite(value)) continue;
    in_doubles.insert(value);
    overflows += std::isfinite(*in_singles.insert(kernel_value(problem, Precision::kSingle, point)).first) ? 0 : 1;
  }
  if (overflows > 0) refuse_singles(fmt::format("a step within {} overflows a single at some points of its box", name));
  if (in_singles.size() == 1 && in_doubles.size() > 2) {
    refuse_singles(fmt::format("singles cannot tell the values of {} apart", name), ", or shift and scale it");
  }
}

void require_own_function(const OwnFunction& function) {
  if (function.source.empty()) {
    refuse_singles(fmt::format("{} is not compiled, so it works in doubles", function.name),
                   ", or have it compiled, with compile=True in Python");
  }
  if (own::has_constraints(function)) {
    refuse_singles(fmt::format("the constraints of {} must be met more finely than singles can", function.name));
  }
  // Traced code keeps places among its constants as numbers.
  if (static_cast<double>(function.constants.size()) > kLargestSingleInteger) {
    refuse_singles(fmt::format("{} has more than {} constants", function.name, kLargestSingleInteger));
  }
}

}  // namespace

void require_case_in_singles(const Case& system) {
  if (!cases::has_grid_features(system)) return;
  refuse_singles("a network, outages, reserve, renewables, storage, commitment and heat are repaired only in doubles");
}

void require_algorithm_in_singles(const Settings& settings) {
  if (has_loop(settings)) refuse_singles(settings.algorithm + " has a loop of its own, which works in doubles");
  if (settings.algorithm != "auto") return;
  throw InputError(
      text::compose("{} cannot be used: auto finds the last digits of an optimum, which needs doubles; use {}, or "
                    "name another algorithm, as in {}",
                    text::setting("precision", "single"), text::setting("precision", "double"),
                    text::setting("algorithm", "lshade")));
}

void require_problem_in_singles(const Problem& problem, const SearchProblem& prepared) {
  if (const auto* system = std::get_if<Case>(&problem)) {
    return require_values(system->name.empty() ? "the case" : system->name, prepared);
  }
  const auto& function = std::get<Function>(problem);
  if (function.own) {
    require_own_function(*function.own);
  } else if (functions::needs_doubles(prepared.data)) {
    refuse_singles(function.name + " takes the cosine of numbers so large that a single has none of their fraction");
  }
  require_box(function.name, prepared);
  require_values(function.name, prepared);
  if (function.own && !kernels::why_no_cpu_compiler()) require_kernel_values(function.name, prepared);
}

void require_size_in_singles(const kernels::Shape& shape, const kernels::StateSizes& state, int problem_scratch_rows) {
  constexpr double kMostPadding = 16;
  const double members = std::max(shape.population, state.archive_entries) + kMostPadding;
  const double rows =
      std::max({shape.dimension, state.member_rows, state.scratch_rows, problem_scratch_rows}) + kMostPadding;
  if (members * rows <= std::numeric_limits<int>::max()) return;
  refuse_singles(fmt::format("a run of {} members would have a table of over 2^31 numbers", shape.population),
                 ", or fewer members");
}

}  // namespace gridswarm::search
