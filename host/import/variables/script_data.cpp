#include "host/import/variables/script_data.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "gridswarm/error.hpp"
#include "host/import/variables/script_headings.hpp"
#include "host/limits/limits.hpp"
#include "host/scripts/syntax.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

std::optional<std::size_t> as_count(std::string_view digits) {
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), count);
  return error == std::errc() && end == digits.end() ? std::optional(count) : std::nullopt;
}

bool is_within(std::string_view path, const std::string& place) {
  return path == place || path.starts_with(place + ".");
}

/// The most variables that one message names.
constexpr std::size_t kMostListedVariables = 60;

/// An item of a list, or an entry of a dict: its variables under each of its fields. An item without fields has "".
struct ListItem {
  std::string key;
  std::size_t order = 0;
  std::map<std::string, std::vector<const NamedVariable*>> fields;
};

/// "zones.2.1" is a part of the field "zones".
std::string field_without_numbers(std::string_view path) {
  while (as_count(leaf_of(path))) path = path.substr(0, std::max<std::size_t>(group_of(path).size(), 1) - 1);
  return std::string(path);
}

bool has_one_maximum(const ListItem& item) {
  return std::ranges::any_of(item.fields, [](const auto& field) {
    return field_of_variable(field.first) == Field::kPMax && field.second[0]->second.matrix.is_scalar();
  });
}

bool has_several_maxima(const ListItem& item) {
  return std::ranges::any_of(item.fields, [&item](const auto& field) {
    return field_of_variable(field.first.empty() ? item.key : field.first) == Field::kPMax &&
           (field.first.empty() || field.second[0]->second.matrix.values.size() > 1);
  });
}

/// The items under each path whose items look like units, or like their zones.
std::map<std::string, std::vector<ListItem>> lists_in(const scripts::Variables& variables) {
  constexpr int kDeepestList = 4;
  std::map<std::string, std::map<std::string, ListItem>> all;
  for (const NamedVariable& variable : variables) {
    const std::string& path = variable.first;
    std::size_t start = 0;
    for (int depth = 0; depth < kDeepestList && start < path.size(); ++depth) {
      const std::size_t end = std::min(path.find('.', start), path.size());
      const std::string key = path.substr(start, end - start);
      if (start > 0 || end < path.size()) {
        ListItem& item = all[path.substr(0, start)][key];
        item.key = key;
        item.order = item.order == 0 ? variable.second.order : std::min(item.order, variable.second.order);
        item.fields[field_without_numbers(path.substr(std::min(end + 1, path.size())))].push_back(&variable);
      }
      if (as_count(key)) break;
      start = end + 1;
    }
  }
  std::map<std::string, std::vector<ListItem>> lists;
  for (auto& [group, by_key] : all) {
    std::vector<ListItem> items;
    for (auto& [key, item] : by_key) {
      if (!group.empty() || has_one_maximum(item)) items.push_back(std::move(item));
    }
    const auto is_numbered = [](const ListItem& item) {
      return !item.key.empty() && text::is_digit(item.key.back()) && field_of(item.key) == Field::kUnknown &&
             (item.key[0] != 'B' || item.key.size() > 3);
    };
    if (items.empty() || std::ranges::any_of(items, has_several_maxima)) continue;
    const bool counted =
        std::ranges::all_of(items, [](const ListItem& item) { return as_count(item.key).has_value(); });
    const bool alike = std::ranges::all_of(items, is_numbered) || std::ranges::all_of(items, has_one_maximum);
    if (!counted && (items.size() < 2 || !alike)) continue;
    std::ranges::sort(items, {}, [&](const ListItem& item) { return counted ? *as_count(item.key) : item.order; });
    lists[group] = std::move(items);
  }
  return lists;
}

}  // namespace

VariableChoices::VariableChoices(const std::vector<std::string>& entries) {
  for (const std::string& entry : entries) {
    const std::size_t equals = entry.find('=');
    if (entry.starts_with('@')) {
      line = as_count(std::string_view(entry).substr(1)).value_or(0);
      if (line == 0) {
        throw InputError(text::compose("{}: {} must be the number of a line, as in @12", text::setting("variables"),
                                       text::excerpt(entry)));
      }
    } else if (equals == std::string::npos) {
      places.emplace_back(text::trimmed(entry));
    } else {
      const std::vector<std::string_view> words =
          scripts::split_outside(std::string_view(entry).substr(equals + 1), ":");
      meanings.emplace_back(text::trimmed(std::string_view(entry).substr(0, equals)),
                            std::vector<std::string>(words.begin(), words.end()));
    }
  }
}

std::string_view leaf_of(std::string_view path) { return path.substr(path.rfind('.') + 1); }
std::string_view group_of(std::string_view path) { return path.substr(0, path.rfind('.') + 1); }

Field field_of_variable(std::string_view path) { return field_of(heading_for(leaf_of(path))); }

std::optional<std::size_t> demand_column_in(const std::vector<std::string>& meanings) {
  const auto found = std::ranges::find(meanings, "demand");
  if (meanings.size() < 2 || found == meanings.end() ||
      std::ranges::count(meanings, "skip") + 1 != std::ssize(meanings))
    return std::nullopt;
  return found - meanings.begin();
}

Message doubt_about(const NamedVariable& variable) {
  const scripts::Doubt& doubt = variable.second.doubt;
  const Message cause = text::compose("{}, so {} is not known", doubt.cause, variable.first);
  if (doubt.known_at == 0) return cause + "; write its numbers into the file";
  return cause + text::compose("; to take its value at line {}, give {}", doubt.known_at,
                               text::setting("variables", fmt::format("@{}", doubt.known_at)));
}

void refuse_optional(const NamedVariable& variable) {
  throw InputError(doubt_about(variable) +
                   text::compose(", or leave it out with {}", text::setting("variables", variable.first + "=skip")));
}

const scripts::Matrix& known_value(const NamedVariable& variable) {
  if (!variable.second.is_known()) throw InputError(doubt_about(variable));
  return variable.second.matrix;
}

ScriptData::ScriptData(scripts::Script script, const VariableChoices& choices)
    : script_(std::move(script)), choices_(choices) {
  gather_records();
  std::erase(choices_.places, script_.name);
  for (std::string& place : choices_.places) place = resolve(place);
  for (auto& [name, meanings] : choices_.meanings) name = resolve(name);
}

/// A field may go by the end of its path.
std::string ScriptData::resolve(const std::string& name) {
  const scripts::Variables& variables = script_.variables;
  if (variables.contains(name) || variables.lower_bound(name + ".") != variables.lower_bound(name + "/")) return name;
  for (const auto& [path, variable] : variables) {
    const std::size_t place = (path + ".").find("." + name + ".");
    if (place != std::string::npos && !gathered_.contains(path)) return path.substr(0, place + 1 + name.size());
  }
  if (missing_name_.empty()) missing_name_ = name;
  return name;
}

/// Each row is the parts of one unit, one after another. Only zones may differ in length; NaN fills them up.
void ScriptData::gather(const std::string& name, const std::vector<std::vector<const NamedVariable*>>& rows,
                        scripts::Variables& gathered) {
  const Field field = field_of_variable(name);
  scripts::Variable whole{.is_list = true};
  std::vector<std::vector<double>> numbers;
  std::size_t width = 0;
  for (std::vector<const NamedVariable*> parts : rows) {
    std::ranges::stable_sort(parts, {}, [](const NamedVariable* part) { return part->first.size(); });
    numbers.emplace_back();
    for (const NamedVariable* part : parts) {
      const scripts::Variable& one = part->second;
      if (whole.line == 0)
        std::tie(whole.line, whole.order, whole.comments) = std::tie(one.line, one.order, one.comments);
      if (whole.is_known()) whole.doubt = one.doubt;
      whole.matrix.provenance = std::max(whole.matrix.provenance, one.matrix.provenance);
      whole.labels.insert(whole.labels.end(), one.labels.begin(), one.labels.end());
      numbers.back().insert(numbers.back().end(), one.matrix.values.begin(), one.matrix.values.end());
    }
    whole.matrix.lines.push_back(parts.empty() ? whole.line : parts[0]->second.line);
    width = std::max(width, numbers.back().size());
  }
  if (width * rows.size() > limits::kScriptNumbers / 100 && width > 20) return;
  const bool is_ramp = is_ramp_limit(field);
  for (std::vector<double>& row : numbers) {
    if (row.size() != width && field != Field::kZones && !(row.empty() && (is_ramp || field == Field::kPPrevious))) {
      if (!row.empty() || width > 1) return;
      if (whole.is_known())
        whole.doubt = {fmt::format("line {}: only some of the units have {}", whole.line, leaf_of(name))};
    }
    row.resize(width, is_ramp ? HUGE_VAL : std::nan(""));
    whole.matrix.values.insert(whole.matrix.values.end(), row.begin(), row.end());
  }
  whole.matrix.rows = rows.size();
  whole.matrix.columns = width;
  for (const auto& parts : rows) {
    for (const NamedVariable* part : parts) gathered_.insert(part->first);
  }
  gathered[name] = std::move(whole);
}

void ScriptData::gather_records() {
  constexpr std::size_t kMostFields = 200;
  scripts::Variables gathered;
  for (const auto& [group, items] : lists_in(script_.variables)) {
    const std::string list = group.empty() ? "units" : group.substr(0, group.size() - 1);
    if (!group.empty() && gathered_.contains(items[0].fields.begin()->second[0]->first)) continue;
    const std::size_t count = as_count(items.back().key).value_or(0);
    const bool counted = as_count(items[0].key) > 0 && count < items.size() + 1000 && count >= items.size();
    std::map<std::string, std::vector<std::vector<const NamedVariable*>>> columns;
    scripts::Variable names;
    for (std::size_t k = 0; k < items.size(); ++k) {
      names.labels.push_back(items[k].key);
      // In MATLAB, a unit without zones may simply be passed over.
      const bool by_number = counted && as_count(items[k].key) > 0 && *as_count(items[k].key) <= count;
      for (const auto& [field, parts] : items[k].fields) {
        if (columns.size() == kMostFields && !columns.contains(field)) continue;
        columns[field].resize(counted ? count : items.size());
        columns[field][by_number ? *as_count(items[k].key) - 1 : k] = parts;
      }
    }
    for (const auto& [field, rows] : columns)
      gather(field.empty() ? list : fmt::format("{}.{}", list, field), rows, gathered);
    if (!as_count(items[0].key)) gathered.emplace(list + ".name", std::move(names));
  }
  for (auto& [name, variable] : gathered) script_.variables[name] = std::move(variable);
}

bool ScriptData::gather_numbered_scalars() {
  std::map<std::string, std::map<std::size_t, const NamedVariable*>> series;
  for (const NamedVariable* variable : unused()) {
    std::string name = variable->first;
    const std::size_t first = name.find_first_of("0123456789", group_of(name).size());
    if (first == std::string::npos || !variable->second.matrix.is_scalar()) continue;
    const std::size_t length = std::min(name.find_first_not_of("0123456789", first), name.size()) - first;
    const std::optional<std::size_t> number = as_count(std::string_view(name).substr(first, length));
    name.erase(first, length);
    if (name.ends_with('_')) name.pop_back();
    if (number && field_of_variable(name) != Field::kUnknown) series[name][*number] = variable;
  }
  scripts::Variables gathered;
  for (const auto& [name, members] : series) {
    const auto there = script_.variables.find(name);
    if (members.size() < 2 || members.begin()->first != 1 || members.rbegin()->first != members.size() ||
        (there != script_.variables.end() && there->second.matrix.values.size() > 1)) {
      continue;
    }
    std::vector<std::vector<const NamedVariable*>> rows;
    for (const auto& [number, member] : members) rows.push_back({member});
    gather(name, rows, gathered);
  }
  for (auto& [name, variable] : gathered) script_.variables[name] = std::move(variable);
  return !gathered.empty();
}

bool ScriptData::is_free(const NamedVariable& variable) const {
  const auto holds = [&variable](const auto& entry) { return is_within(variable.first, entry.first); };
  return !used_.contains(variable.first) && !gathered_.contains(variable.first) &&
         std::ranges::none_of(choices_.meanings, holds);
}

std::vector<const NamedVariable*> ScriptData::unused() const {
  std::vector<const NamedVariable*> all;
  for (const NamedVariable& variable : script_.variables) {
    const auto hides = [&variable](const std::string& group) { return variable.first.starts_with(group); };
    if (is_free(variable) && std::ranges::none_of(hidden_, hides)) all.push_back(&variable);
  }
  std::ranges::stable_sort(all, {}, [](const NamedVariable* one) { return one->second.order; });
  return all;
}

std::vector<std::pair<const NamedVariable*, std::vector<std::string>>> ScriptData::chosen() const {
  std::vector<std::pair<const NamedVariable*, std::vector<std::string>>> all;
  for (const auto& [name, meanings] : choices_.meanings) {
    if (meanings == std::vector<std::string>{"skip"}) continue;
    const auto found = script_.variables.find(name);
    if (found == script_.variables.end()) {
      throw InputError(text::compose("{}: {} has fields, so it cannot have one meaning; name its fields, or give {}",
                                     text::setting("variables"), name, text::setting("variables", name)));
    }
    all.emplace_back(&*found, meanings);
  }
  return all;
}

const NamedVariable* ScriptData::chosen_as(std::string_view meaning) const {
  for (const auto& [variable, meanings] : chosen()) {
    if (meanings.size() == 1 && meanings[0] == meaning) return variable;
  }
  return nullptr;
}

bool ScriptData::is_preferred(const NamedVariable& variable) const {
  return std::ranges::any_of(choices_.places, [&](const std::string& one) { return is_within(variable.first, one); });
}

std::string ScriptData::listing() const {
  std::vector<std::string> entries;
  for (const auto& [name, variable] : script_.variables) {
    const scripts::Matrix& matrix = variable.matrix;
    if (matrix.values.size() > 1 && !matrix.is_computed() && !gathered_.contains(name))
      entries.push_back(fmt::format("{} ({} by {})", name, matrix.rows, matrix.columns));
  }
  return text::listed(entries, kMostListedVariables);
}

void ScriptData::report_unused(const text::Notify& notify) const {
  std::vector<std::string> arrays, scalars;
  std::set<std::vector<double>> seen;
  for (const auto& [name, variable] : script_.variables) {
    if (!used_.contains(name)) continue;
    if (std::ranges::none_of(variable.matrix.values, [](double one) { return std::isnan(one); }))
      seen.insert(variable.matrix.values);
    if (variable.replaced_line != 0) {
      notify(fmt::format("warning: {} is taken from line {}, which replaces the numbers of line {}", name,
                         variable.line, variable.replaced_line));
    }
  }
  for (const NamedVariable& variable : script_.variables) {
    const scripts::Matrix& matrix = variable.second.matrix;
    if (!is_free(variable) || !matrix.is_written()) continue;
    const bool has_nan = std::ranges::any_of(matrix.values, [](double one) { return std::isnan(one); });
    if (matrix.is_scalar()) {
      if (variable.second.is_known()) scalars.push_back(variable.first);
    } else if (matrix.values.empty() ? !variable.second.is_known() : has_nan || !seen.contains(matrix.values)) {
      arrays.push_back(variable.first);
    }
  }
  if (!arrays.empty())
    notify("warning: these variables are not read as unit data: " + text::listed(arrays, kMostListedVariables));
  if (!scalars.empty()) notify("these single numbers are not read: " + text::listed(scalars, kMostListedVariables));
  for (const std::string& note : script_.notes) notify("warning: " + note);
}

}  // namespace gridswarm::imports
