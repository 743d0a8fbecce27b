// The words for the settings' choices, on the command line and in stored files.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "gridswarm/solve.hpp"

namespace gridswarm::search {

/// In the order of the enumerators.
std::span<const std::string_view> names_of(Objective);
std::span<const std::string_view> names_of(Constraints);
std::span<const std::string_view> names_of(Coordinates);
std::span<const std::string_view> names_of(Backend);
std::span<const std::string_view> names_of(Ending);

/// Such as "emission" or "0.5 cost + 0.5 x 1637.2 emission". The settings are resolved.
std::string objective_text(const Settings& settings);

/// Throws InputError, which starts with `what` and lists the names.
std::size_t place_of_name(std::span<const std::string_view> names, std::string_view name, std::string_view what);

template <class Choice>
std::string name_of(Choice choice) {
  return std::string(names_of(choice)[static_cast<std::size_t>(choice)]);
}

template <class Choice>
Choice choice_named(std::string_view name, std::string_view what) {
  return static_cast<Choice>(place_of_name(names_of(Choice{}), name, what));
}

}  // namespace gridswarm::search
