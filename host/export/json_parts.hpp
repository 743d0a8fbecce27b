// The pieces of JSON that several formats share.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridswarm/solve.hpp"
#include "host/export/solution_tables.hpp"
#include "host/text/json.hpp"

namespace gridswarm::exports {

template <class Value>
text::Json or_null(const std::optional<Value>& value) {
  return value ? text::Json(*value) : text::Json();
}

template <class Owner>
text::Json member_or_null(const std::optional<Owner>& owner, double Owner::* member) {
  return owner ? text::Json(*owner.*member) : text::Json();
}

/// A number if there is one value, and otherwise a list.
text::Json number_or_list_json(const std::vector<double>& values);
/// A list, or with several periods a list for each.
text::Json solution_to_json(std::span<const double> solution, std::size_t periods);
/// Adds the prices, and whichever of the times, the flows and the stored energy the case has. `solution` may be empty.
void add_dispatch_details(text::Json& json, const Case& system, std::span<const double> solution, BusPrices prices);
/// Throws InputError unless the settings are resolved.
text::Json settings_to_json(const Settings& settings);

/// One line, with its line break.
std::string json_line(const text::Json& value);

/// The object `head` with one more key, whose value is a list with a line for each item. The items are converted one at
/// a time, because the runs of a large batch would take several times their own memory as one JSON value.
template <class Item, class Convert>
std::string with_long_list(const text::Json& head, const std::string& key, const std::vector<Item>& items,
                           const Convert& convert) {
  std::string json = text::to_text(head);
  json.pop_back();
  json += ",\"" + key + "\":[";
  for (const Item& item : items) {
    json += &item == items.data() ? "\n" : ",\n";
    json += text::to_text(convert(item));
  }
  return json + "]}\n";
}

}  // namespace gridswarm::exports
