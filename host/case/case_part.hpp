// The checks that all parts of a case share.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"

namespace gridswarm::cases {

/// A part of the case, which puts its name in front of each complaint.
struct CasePart {
  std::string name;

  /// Such as "storage 2 (Reservoir)".
  static CasePart entry(std::string_view kind, std::size_t index, const std::string& own_name) {
    return {fmt::format("{} {}{}", kind, index + 1, own_name.empty() ? "" : " (" + own_name + ")")};
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(name.empty() ? cause : name + ": " + cause);
  }

  void within(std::string_view key, double value, double limit) const {
    if (!std::isfinite(value)) fail(fmt::format("{} must be a finite number, got {}", key, value));
    if (std::abs(value) > limit) fail(fmt::format("{} is {}, beyond the limit of {:g}", key, value, limit));
  }
  void power(std::string_view key, double value) const { within(key, value, limits::kMegawatts); }
  void coefficient(std::string_view key, double value) const { within(key, value, limits::kCoefficient); }

  void not_negative(std::string_view key, double value) const {
    coefficient(key, value);
    if (value < 0) fail(fmt::format("{} must not be negative, got {}", key, value));
  }

  void count(std::string_view what, std::size_t found, std::size_t limit) const {
    if (found > limit) fail(fmt::format("{} {} exceed the limit of {}", found, what, limit));
  }

  void positive(std::string_view key, double value) const {
    coefficient(key, value);
    if (value <= 0) fail(fmt::format("{} must be above 0, got {}", key, value));
  }

  void amount(std::string_view key, double value) const {
    power(key, value);
    not_negative(key, value);
  }

  /// Checks the length of a series, and then each number by one of the functions above.
  void series(std::string_view key, const std::vector<double>& values, std::size_t periods,
              void (CasePart::*check)(std::string_view, double) const) const {
    if (values.size() != 1 && values.size() != periods) {
      fail(fmt::format("{} has {} numbers, but demand has {}", key, values.size(), periods));
    }
    for (const double value : values) (this->*check)(key, value);
  }

  void range(double p_min, double p_max) const {
    power("p_min", p_min);
    power("p_max", p_max);
    if (p_min > p_max) fail(fmt::format("p_min ({}) is above p_max ({})", p_min, p_max));
  }
};

/// What `validate` checks beyond the units' curves, the losses and the wind.
void validate_grid(const Case& system);

}  // namespace gridswarm::cases
