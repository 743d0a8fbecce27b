#include "host/import/labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <numeric>

#include "gridswarm/dispatch.hpp"
#include "gridswarm/error.hpp"

namespace gridswarm::imports {
namespace {

/// "PG12" has the stem "pg" and the number 12.
struct NumberedLabel {
  std::string stem;
  std::size_t number = 0;
};

std::optional<NumberedLabel> numbered_label(std::string_view label) {
  std::string plain(label);
  // The number of "P(3)" is no unit in brackets.
  for (std::size_t k = 0; k + 1 < plain.size(); ++k) {
    if ((plain[k] == '(' || plain[k] == '[') && text::is_digit(plain[k + 1])) plain[k] = ' ';
  }
  if (plain.ends_with(".0")) plain.resize(plain.size() - 2);
  const std::string key = text::heading_key(plain);
  const std::size_t last = key.find_last_of("0123456789");
  if (last == std::string::npos) return std::nullopt;
  const std::size_t first = key.find_last_not_of("0123456789", last) + 1;
  NumberedLabel numbered{key.substr(0, first) + key.substr(last + 1)};
  std::from_chars(key.data() + first, key.data() + last + 1, numbered.number);
  return numbered;
}

/// The labels' order, if they share a stem and count from 0 or 1 without a gap.
std::optional<std::vector<std::size_t>> order_by_number(const std::vector<std::string>& labels) {
  std::map<std::size_t, std::size_t> places;
  std::string stem;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const std::optional<NumberedLabel> label = numbered_label(labels[k]);
    if (!label || (k > 0 && label->stem != stem) || !places.emplace(label->number, k).second) return std::nullopt;
    stem = label->stem;
  }
  const std::size_t first = places.begin()->first;
  if (first > 1 || places.rbegin()->first != first + labels.size() - 1) return std::nullopt;
  std::vector<std::size_t> order;
  order.reserve(places.size());
  for (const auto& [number, place] : places) order.push_back(place);
  return order;
}

}  // namespace

OutputNames::OutputNames(const Case& system, bool all_outputs)
    : names_(all_outputs ? outputs_per_period(system) : system.units.size()),
      are_given_(std::ranges::any_of(system.units, [](const Unit& unit) { return !unit.name.empty(); })) {
  for (std::size_t i = 0; i < names_.size(); ++i) {
    names_[i] = output_name(system, i);
    if (!by_name_.emplace(names_[i], i).second) by_name_[names_[i]].reset();
    const std::string key = text::heading_key(names_[i]);
    if (!key.empty() && !by_key_.emplace(key, i).second) by_key_[key].reset();
  }
}

std::optional<std::size_t> OutputNames::find(std::string_view label) const {
  if (const auto exact = by_name_.find(std::string(label)); exact != by_name_.end()) return exact->second;
  std::string key = text::heading_key(label);
  if (!by_key_.contains(key) && key.ends_with("mw")) key.resize(key.size() - 2);
  if (!by_key_.contains(key) && (label.starts_with("P_") || label.starts_with("p_"))) key.erase(0, 1);
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? std::nullopt : found->second;
}

bool OutputNames::may_be_labels(const std::vector<std::string>& words) const {
  return std::ranges::any_of(words, [this](const std::string& word) { return find(word).has_value(); }) ||
         std::ranges::all_of(words, [](const std::string& word) { return numbered_label(word).has_value(); });
}

void OutputNames::refuse_unknown(const std::string& label) const {
  constexpr std::size_t kMostShown = 10;
  const std::vector shown(names_.begin(),
                          names_.begin() + static_cast<std::ptrdiff_t>(std::min(names_.size(), kMostShown)));
  throw InputError(
      fmt::format("{} names no single unit of the case, whose {}names are {}; use those names, or leave "
                  "out all labels and keep the case's order",
                  text::excerpt(label), names_.size() > kMostShown ? "first " : "", quoted_list(shown)));
}

std::vector<std::size_t> OutputNames::order_of(const std::vector<std::string>& labels,
                                               const text::Notify& notify) const {
  std::vector<std::size_t> as_given(labels.size());
  std::iota(as_given.begin(), as_given.end(), 0);
  const bool all_alike = std::ranges::count(labels, labels.at(0)) == std::ssize(labels);
  if (labels == names_ || (all_alike && (labels.size() == 1 || !find(labels[0])))) return as_given;

  std::map<std::size_t, std::size_t> places;
  std::vector<std::string> unknown;
  bool moved = false;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const std::optional<std::size_t> output = find(labels[k]);
    if (!output) {
      unknown.push_back(labels[k]);
    } else if (!places.emplace(*output, k).second) {
      throw InputError(text::excerpt(labels[k]) + " is given twice; each unit needs its own label");
    }
    moved = moved || output.value_or(k) != k;
  }
  if (unknown.empty()) {
    std::ranges::transform(places, as_given.begin(), [](const auto& place) { return place.second; });
    return as_given;
  }
  // pandas counts from 0 where the names may count from 1. Other labels that partly match are not mere numbers.
  const bool are_bare_numbers =
      std::ranges::all_of(labels, [](const std::string& label) { return std::ranges::all_of(label, text::is_digit); });
  if (const auto order = order_by_number(labels); order && (!moved || !are_given_ || are_bare_numbers)) return *order;

  // Papers number units by their buses, as in P1, P2, P5.
  std::map<std::string, std::size_t> latest;
  for (const std::string& label : unknown) {
    if (label.empty()) continue;
    const std::optional<NumberedLabel> numbered = numbered_label(label);
    const auto is_alike = [&](const std::string& name) {
      return numbered_label(name).value_or(NumberedLabel{"?"}).stem == numbered->stem;
    };
    const bool is_new_stem = numbered && !latest.contains(numbered->stem);
    if (moved && !are_given_ && numbered)
      moved = !std::ranges::is_sorted(places, {}, [](const auto& one) { return one.second; });
    if (moved || (are_given_ && (!numbered || (is_new_stem && std::ranges::any_of(names_, is_alike)))))
      refuse_unknown(label);
    if (!numbered) continue;
    if (!is_new_stem && numbered->number <= latest[numbered->stem]) {
      throw InputError(text::excerpt(label) + " is out of order; list the units as the case does, or under its names");
    }
    latest[numbered->stem] = numbered->number;
  }
  if (moved) refuse_unknown(unknown[0]);
  if (notify && !names_.empty()) {
    notify(fmt::format("labels such as {} are not the case's names, so the order in the file counts",
                       text::excerpt(unknown[0])));
  }
  return as_given;
}

std::string quoted_list(const std::vector<std::string>& labels) {
  constexpr std::size_t kMostListed = 100;
  std::string list;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    if (k == kMostListed) return fmt::format("{} and {} more", list, labels.size() - k);
    list += (k == 0 ? "" : k + 1 == labels.size() ? " and " : ", ") + text::excerpt(labels[k]);
  }
  return list;
}

text::Notify notices_about(const std::string& origin, const text::Notify& notify) {
  return [origin, notify](const Notice& notice) {
    if (notify) notify(origin + ": " + notice.message());
  };
}

void report_titles(const tables::Grid& grid, std::size_t end, const text::Notify& notify) {
  std::vector<std::string> titles;
  for (std::size_t row = 0; row < end; ++row) {
    if (!grid.is_comment(row)) titles.push_back(grid.row_text(row));
  }
  if (!titles.empty() && notify) notify("the text above the table is not read: " + quoted_list(titles));
}

bool hints_at_total(std::string_view label) {
  for (std::size_t start = 0; start < label.size();) {
    const std::size_t end = std::min(label.find_first_of(" _-:(/", start), label.size());
    if (text::is_among(text::heading_key(label.substr(start, end - start)),
                       "total totals subtotal sum all overall fleet portfolio system gesamt summe"))
      return true;
    start = end + 1;
  }
  return false;
}

Statistic statistic_named(std::string_view label) {
  std::string key = text::heading_key(label);
  for (const std::string_view start : {"daily", "grand", "sub"}) {
    if (key.starts_with(start)) key.erase(0, start.size());
  }
  for (const std::string_view end : {"mwh", "mw", "load", "demand", "capacity", "energy", "value"}) {
    if (key.ends_with(end)) key.resize(key.size() - end.size());
  }
  if (text::is_among(key, "total totals sum summe gesamt")) return Statistic::kTotal;
  if (text::is_among(key, "average avg mean median std stdev stddev standarddeviation count loadfactor mittelwert")) {
    return Statistic::kOther;
  }
  if (text::is_among(key, "min minimum lowest valley")) return Statistic::kLeast;
  return text::is_among(key, "max maximum highest peak") ? Statistic::kGreatest : Statistic::kNone;
}

}  // namespace gridswarm::imports
