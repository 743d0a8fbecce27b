// The variables of a script as the readers of units, losses and demands share them, with what the user said about them.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "host/import/units/unit_columns.hpp"
#include "host/scripts/script.hpp"
#include "host/text/text.hpp"

namespace gridswarm::imports {

/// The entries of ProblemOptions::variables (docs/reference/script-files.md).
struct VariableChoices {
  explicit VariableChoices(const std::vector<std::string>& entries = {});

  std::vector<std::pair<std::string, std::vector<std::string>>> meanings;  ///< From NAME=MEANING:MEANING.
  std::vector<std::string> places;                                         ///< From NAME.
  std::size_t line = 0;                                                    ///< From @LINE.
};

using NamedVariable = scripts::Variables::value_type;

/// The last part of a path such as "model.units.Pmin", and what stands before it, with its dot.
std::string_view leaf_of(std::string_view path);
std::string_view group_of(std::string_view path);
/// The column of a unit table that the last part of the path names.
Field field_of_variable(std::string_view path);
/// Why the value is not known, and the ways round that.
Message doubt_about(const NamedVariable& variable);
/// Throws InputError with `doubt_about`, for a variable that the user may also leave out.
[[noreturn]] void refuse_optional(const NamedVariable& variable);
/// Throws InputError with `doubt_about`.
const scripts::Matrix& known_value(const NamedVariable& variable);

class ScriptData {
 public:
  /// Lists of records, such as units(k).a, become vectors, such as units.a.
  ScriptData(scripts::Script script, const VariableChoices& choices);

  /// Makes the vector a from the scalars a1, a2 and so on. False if there are no such scalars.
  bool gather_numbered_scalars();

  [[nodiscard]] const scripts::Script& script() const { return script_; }
  /// Those that are not used yet or left out, in the order of the file.
  [[nodiscard]] std::vector<const NamedVariable*> unused() const;
  /// Those that the user gave a meaning, other than skip.
  [[nodiscard]] std::vector<std::pair<const NamedVariable*, std::vector<std::string>>> chosen() const;
  /// The one that the user gave this meaning, or null.
  [[nodiscard]] const NamedVariable* chosen_as(std::string_view meaning) const;
  /// Whether it is in one of the places that the user named. False if the user named none.
  [[nodiscard]] bool is_preferred(const NamedVariable& variable) const;
  /// The first name that the user gave and the script lacks, or nothing.
  [[nodiscard]] const std::string& missing_name() const { return missing_name_; }
  /// The names of its vectors and matrices, for a message.
  [[nodiscard]] std::string listing() const;

  void use(const NamedVariable& variable) { used_.insert(variable.first); }
  /// Hides the fields of another system of units, so that its losses and demand are not taken.
  void hide(const std::string& group) { hidden_.push_back(group); }
  /// Names every variable whose numbers are written in the file and were not used.
  void report_unused(const text::Notify& notify) const;

 private:
  [[nodiscard]] std::string resolve(const std::string& name);
  [[nodiscard]] bool is_free(const NamedVariable& variable) const;
  void gather_records();
  void gather(const std::string& name, const std::vector<std::vector<const NamedVariable*>>& rows,
              scripts::Variables& gathered);

  scripts::Script script_;
  VariableChoices choices_;
  std::string missing_name_;
  std::set<std::string, std::less<>> used_;
  std::set<std::string, std::less<>> gathered_;
  std::vector<std::string> hidden_;
};

/// The place of the demand among the meanings of a matrix of periods, such as skip:demand.
std::optional<std::size_t> demand_column_in(const std::vector<std::string>& meanings);

}  // namespace gridswarm::imports
