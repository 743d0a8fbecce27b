#include "host/search/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "gridswarm/error.hpp"

namespace gridswarm::search {

std::span<const std::string_view> names_of(Objective /*kind*/) {
  static constexpr std::string_view kNames[] = {"cost", "emission", "loss"};
  return kNames;
}

std::span<const std::string_view> names_of(Constraints /*kind*/) {
  static constexpr std::string_view kNames[] = {"proportional", "slack", "corner", "penalty"};
  return kNames;
}

std::span<const std::string_view> names_of(Coordinates /*kind*/) {
  static constexpr std::string_view kNames[] = {"native", "unit"};
  return kNames;
}

std::span<const std::string_view> names_of(Backend /*kind*/) {
  static constexpr std::string_view kNames[] = {"auto", "cpu", "cuda"};
  return kNames;
}

std::span<const std::string_view> names_of(Ending /*kind*/) {
  static constexpr std::string_view kNames[] = {"finished", "time-limit", "interrupted"};
  return kNames;
}

std::string objective_text(const Settings& settings) {
  std::string name = name_of(settings.objective.value_or(Objective::kCost));
  if (!settings.weight) return name;
  return fmt::format("{:.10g} cost + {:.10g} x {:.10g} {}", *settings.weight, 1 - *settings.weight,
                     settings.price_factor.value_or(1), name);
}

std::size_t place_of_name(std::span<const std::string_view> names, std::string_view name, std::string_view what) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return found - names.begin();
  throw InputError(fmt::format("{} must be one of {}; got '{}'", what, fmt::join(names, ", "), name));
}

}  // namespace gridswarm::search
