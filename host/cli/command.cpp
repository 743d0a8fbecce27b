#include "host/cli/command.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <sstream>

#include "gridswarm/error.hpp"

namespace gridswarm::cli {
namespace {

template <class Number>
bool parse_whole_text(std::string_view text, Number& value) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end();
}

}  // namespace

double parse_number(const std::string& text, const std::string& what) {
  double value = 0;
  if (!parse_whole_text(text, value) || !std::isfinite(value)) {
    throw InputError(fmt::format("{} needs a finite number, got '{}'", what, text));
  }
  return value;
}

std::int64_t parse_integer(const std::string& text, const std::string& what, std::int64_t least, std::int64_t most) {
  std::int64_t value = 0;
  bool fits = true;
  if (!parse_whole_text(text, value)) {
    double real = 0;
    if (!parse_whole_text(text, real) || real != std::floor(real)) {
      throw InputError(fmt::format("{} needs a whole number, got '{}'", what, text));
    }
    fits = std::abs(real) < 0x1p63;
    value = static_cast<std::int64_t>(fits ? real : std::copysign(0x1p62, real));
  }
  if (value < least) throw InputError(fmt::format("{} must be at least {}, got {}", what, least, text));
  if (value > most || !fits) throw InputError(fmt::format("{} is {}, beyond the limit of {}", what, text, most));
  return value;
}

std::vector<std::string> Arguments::all(const std::string& key) const {
  return has(key) ? given_.at(key) : std::vector<std::string>{};
}

std::vector<std::string> Arguments::list(const std::string& key) const {
  std::vector<std::string> items;
  for (const std::string& value : all(key)) {
    std::istringstream stream(value + ",");
    for (std::string item; std::getline(stream, item, ',');) {
      if (item.empty()) throw InputError(fmt::format("{} has an empty entry in '{}'", key, value));
      items.push_back(item);
    }
  }
  return items;
}

std::optional<std::string> Arguments::text(const std::string& key) const {
  return has(key) ? std::optional(given_.at(key).back()) : std::nullopt;
}

std::optional<double> Arguments::number(const std::string& key) const {
  return has(key) ? std::optional(parse_number(*text(key), key)) : std::nullopt;
}

std::optional<std::int64_t> Arguments::integer(const std::string& key, std::int64_t least, std::int64_t most) const {
  return has(key) ? std::optional(parse_integer(*text(key), key, least, most)) : std::nullopt;
}

}  // namespace gridswarm::cli
