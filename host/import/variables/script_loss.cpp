#include "host/import/variables/script_loss.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gridswarm/error.hpp"
#include "host/import/loss_terms.hpp"
#include "host/limits/limits.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

enum LossRole { kQuadratic, kLinear, kConstant, kBaseMva, kLossRoles };
using LossVariables = std::array<const NamedVariable*, kLossRoles>;

constexpr std::array<const char*, kLossRoles> kRoleMeanings = {"B", "B0", "B00", "base"};
/// As CEC calls them.
constexpr std::array<std::string_view, kLossRoles> kNumberedNames = {"b1", "b2", "b3", "-"};

std::string key_of(const NamedVariable& variable) { return text::heading_key(leaf_of(variable.first)); }

bool is_all_zero(const scripts::Variable& variable) {
  if (!variable.is_known()) return variable.doubt.only_zeros;
  return std::ranges::all_of(variable.matrix.values, [](double one) { return one == 0; });
}

/// Solvers call other things B too, such as the right side of a system of equations.
bool could_be_b(const NamedVariable& variable) {
  constexpr double kLargestDiagonal = 0.5;
  const scripts::Matrix& matrix = variable.second.matrix;
  const std::string_view name = leaf_of(variable.first);
  if (!variable.second.labels.empty()) return false;
  if (matrix.values.empty())
    return !variable.second.is_known() && name != "b" && (key_of(variable) != "b1" || matrix.is_written());
  if (!matrix.is_vector()) return true;
  const auto is_small = [](double one) { return one >= 0 && one < kLargestDiagonal; };
  return name != "b" && !(key_of(variable) == "b1" && matrix.is_scalar()) &&
         std::ranges::all_of(matrix.values, is_small);
}

LossVariables loss_variables_of(const ScriptData& data) {
  LossVariables found{};
  for (const bool numbered : {false, true}) {
    if (found[kQuadratic] != nullptr) break;
    for (std::size_t role = 0; role < kLossRoles; ++role) found[role] = data.chosen_as(kRoleMeanings[role]);
    const LossVariables chosen = found;
    for (const NamedVariable* variable : data.unused()) {
      const std::string key = key_of(*variable);
      for (std::size_t role = 0; role < kLossRoles; ++role) {
        const bool fits = text::is_among(key, kLossTermNames[role]) || (numbered && key == kNumberedNames[role]);
        if (!fits || chosen[role] != nullptr || (role == kQuadratic && !could_be_b(*variable))) continue;
        const NamedVariable* const earlier = found[role];
        if (earlier == nullptr || (!earlier->second.matrix.is_written() && variable->second.matrix.is_written())) {
          found[role] = variable;
        } else if (variable->second.matrix.is_written() &&
                   variable->second.matrix.values != earlier->second.matrix.values && role == kQuadratic) {
          throw InputError(text::compose("{} and {} mean the same; leave one out, as with {}", earlier->first,
                                         variable->first, text::setting("variables", variable->first + "=skip")));
        }
      }
    }
  }
  return found;
}

const scripts::Matrix& loss_value(const NamedVariable& variable) {
  if (variable.second.is_known()) return variable.second.matrix;
  refuse_optional(variable);
}

/// Null if the term is absent or zero.
const scripts::Matrix* sized_term(const NamedVariable* variable, std::size_t rows, std::size_t columns,
                                  std::size_t units) {
  if (variable == nullptr || variable->second.doubt.only_zeros) return nullptr;
  const scripts::Matrix& matrix = loss_value(*variable);
  if (matrix.values.size() == rows * columns && (matrix.rows == rows || matrix.rows == columns)) return &matrix;
  if (matrix.values.size() <= 1 && is_all_zero(variable->second)) return nullptr;
  throw InputError(fmt::format("line {}: {} is {} by {}, but for {} units it must be {} by {}", variable->second.line,
                               variable->first, matrix.rows, matrix.columns, units, rows, columns));
}

/// B11, B12 and so on, with B01 or B10 for B0. An entry that is given on one side of the diagonal stands for both.
bool take_scalar_entries(ScriptData& data, std::size_t units, Loss& loss, const text::Notify& notify) {
  std::map<std::pair<std::size_t, std::size_t>, const NamedVariable*> entries;
  for (const NamedVariable* variable : data.unused()) {
    const std::string key = key_of(*variable);
    if (key.size() != 3 || key[0] != 'b' || !text::is_digit(key[1]) || !text::is_digit(key[2]) || key == "b00")
      continue;
    entries[{key[1] - '0', key[2] - '0'}] = variable;
  }
  if (units > 9 || !entries.contains({1, 1})) return false;
  loss.b.assign(units, std::vector<double>(units));
  for (const auto& [place, variable] : entries) {
    const auto [low, high] = std::minmax(place.first, place.second);
    if (high > units) {
      throw InputError(text::compose(
          "line {}: there is {}, but there are only {} units; correct it, or leave it out with {}",
          variable->second.line, variable->first, units, text::setting("variables", variable->first + "=skip")));
    }
    const scripts::Matrix* const entry = sized_term(variable, 1, 1, units);
    const double value = entry == nullptr ? 0 : entry->values[0];
    data.use(*variable);
    if (low == 0) {
      loss.b0.resize(units);
      loss.b0[high - 1] = value;
      continue;
    }
    loss.b[place.first - 1][place.second - 1] = value;
    if (!entries.contains({place.second, place.first})) loss.b[place.second - 1][place.first - 1] = value;
  }
  notify(
      "B is made of B11 and the other single numbers; one that is given as Bij alone is also Bji, and the rest are 0");
  return true;
}

std::vector<std::vector<double>> quadratic_terms(const NamedVariable& variable, std::size_t units,
                                                 const text::Notify& notify) {
  const scripts::Matrix& matrix = loss_value(variable);
  const bool is_diagonal = units > 1 && matrix.is_vector() && matrix.values.size() == units;
  if (is_diagonal) notify(variable.first + " is read as the diagonal of B");
  if (!is_diagonal && sized_term(&variable, units, units, units) == nullptr) return {};
  std::vector<std::vector<double>> b(units, std::vector<double>(units));
  for (std::size_t i = 0; i < units; ++i) {
    for (std::size_t j = 0; j < units; ++j) b[i][j] = !is_diagonal ? matrix.at(i, j) : i == j ? matrix.values[i] : 0;
  }
  return b;
}

std::optional<LossFile> loss_of(const LossVariables& found, ScriptData& data, std::size_t units,
                                const text::Notify& notify) {
  const NamedVariable* const b = found[kQuadratic];
  LossFile file;
  if (b == nullptr && !take_scalar_entries(data, units, file.loss, notify)) return std::nullopt;
  if (units > limits::kUnitsWithLoss)
    throw InputError(fmt::format("{} units with losses exceed the limit of {}", units, limits::kUnitsWithLoss));
  if (b != nullptr && !b->second.doubt.only_zeros) file.loss.b = quadratic_terms(*b, units, notify);
  if (const scripts::Matrix* b0 = sized_term(found[kLinear], 1, units, units)) file.loss.b0 = b0->values;
  if (const scripts::Matrix* b00 = sized_term(found[kConstant], 1, 1, units)) file.loss.b00 = b00->values[0];
  for (const NamedVariable* variable : found) {
    if (variable != nullptr) data.use(*variable);
  }
  if (file.loss.b.empty() && file.loss.b0.empty() && file.loss.b00 == 0) return std::nullopt;
  file.loss.b.resize(units, std::vector<double>(units));
  const scripts::Matrix* const base = sized_term(found[kBaseMva], 1, 1, units);
  if (base == nullptr) return file;
  file.states_base = true;
  if (b != nullptr && std::ranges::count(b->second.reads, found[kBaseMva]->first) > 0) {
    notify(fmt::format("{} was calculated with {}, so it is taken to be in 1/MW, and B00 in MW", b->first,
                       found[kBaseMva]->first));
  } else {
    file.loss.base_mva = base->values[0];
  }
  return file;
}

}  // namespace

bool is_loss_variable(const NamedVariable& variable) {
  const std::string key = key_of(variable);
  const scripts::Matrix& matrix = variable.second.matrix;
  if (text::is_among(key, kLossTermNames[kQuadratic]) || key == "b1")
    return matrix.rows == matrix.columns && matrix.rows > 1;
  return matrix.is_vector() && (text::is_among(key, kLossTermNames[kLinear]) || key == "b2");
}

std::optional<LossFile> take_script_loss(ScriptData& data, std::size_t units, const text::Notify& notify) {
  LossVariables found = loss_variables_of(data);
  if (found[kQuadratic] == nullptr) {
    for (const LossRole role : {kLinear, kConstant}) {
      if (found[role] != nullptr && key_of(*found[role]) == kNumberedNames[role]) found[role] = nullptr;
    }
  }
  return loss_of(found, data, units, notify);
}

/// It may call its one matrix anything, but then nothing else may be in it.
LossFile loss_from_own_script(scripts::Script script, std::size_t units) {
  ScriptData data(std::move(script), VariableChoices());
  const scripts::Variables& variables = data.script().variables;
  std::optional<LossFile> file;
  try {
    LossVariables found = loss_variables_of(data);
    if (found[kQuadratic] == nullptr && variables.size() == 1) found = {&*variables.begin()};
    file = loss_of(found, data, units, [](const Notice& /*notice*/) {});
  } catch (const InputError& error) {
    // The setting `variables` is about the file of the case.
    const std::string message = error.message().parts()[0].text;
    const bool has_setting = error.message().parts().size() > 1;
    throw InputError(has_setting ? message.substr(0, message.rfind(';')) : error.what());
  }
  if (!file) throw InputError("there is no matrix called B");
  for (const NamedVariable* variable : data.unused()) {
    const std::string name(leaf_of(variable->first));
    if (name.empty() || text::to_lower(name[0]) != 'b' || name == "b" || name == "beta") continue;
    throw InputError(
        fmt::format("the meaning of {} is in doubt; call the coefficients B, B0 and B00", text::excerpt(name)));
  }
  return *file;
}

}  // namespace gridswarm::imports
