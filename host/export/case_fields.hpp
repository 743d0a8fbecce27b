// The layout of a case file: one unit, line or row of B to a line of text.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gridswarm/case.hpp"
#include "host/text/json.hpp"

namespace gridswarm::exports {

template <class Items>
std::string bracketed(const Items& items) {
  return fmt::format("[{}]", fmt::join(items, ", "));
}

inline std::string number_or_list(const std::vector<double>& values) {
  return values.size() == 1 ? fmt::to_string(values[0]) : bracketed(values);
}

/// Items one to a line, between brackets, for a value that starts at `indent`.
inline std::string block(char open, const std::vector<std::string>& items, char close, const std::string& indent) {
  return fmt::format("{0}\n{1}  {2}\n{1}{3}", open, indent, fmt::join(items, ",\n  " + indent), close);
}

class Fields {
 public:
  void raw(std::string_view key, std::string_view json) { items_.push_back(fmt::format("\"{}\": {}", key, json)); }
  void number(std::string_view key, std::optional<double> value) {
    if (value) raw(key, fmt::to_string(*value));
  }
  void number_unless(double usual, std::string_view key, double value) {
    if (value != usual) number(key, value);
  }
  void series(std::string_view key, const std::vector<double>& values) {
    if (!values.empty()) raw(key, number_or_list(values));
  }
  /// One entry to a line, unless there is none.
  template <class Entry>
  void list(std::string_view key, const std::vector<Entry>& entries, std::string (*write)(const Entry&),
            const std::string& indent = "  ") {
    std::vector<std::string> lines;
    lines.reserve(entries.size());
    for (const Entry& entry : entries) lines.push_back(write(entry));
    if (!lines.empty()) raw(key, block('[', lines, ']', indent));
  }
  void text(std::string_view key, const std::string& value) {
    if (!value.empty()) raw(key, text::to_text(value));
  }
  [[nodiscard]] std::string line() const { return fmt::format("{{{}}}", fmt::join(items_, ", ")); }
  [[nodiscard]] std::string lines(const std::string& indent) const { return block('{', items_, '}', indent); }

 private:
  std::vector<std::string> items_;
};

std::string commitment_text(const Commitment& rules);
/// Adds the reserves, renewables, storage, network and heat.
void add_grid_fields(Fields& fields, const Case& system);

}  // namespace gridswarm::exports
