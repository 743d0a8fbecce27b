#include "host/import/variables/script_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/import/variables/script_headings.hpp"
#include "host/import/variables/script_loss.hpp"
#include "host/scripts/syntax.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

using Candidates = std::vector<const NamedVariable*>;

/// More variables than this, of one shape, are not a table of units.
constexpr std::size_t kMostCandidates = 200;

/// The letters that have a meaning together. The first three are quadratics.
constexpr std::array<std::string_view, 8> kLetterSets = {"a b c", "alpha beta gamma", "gamma phi eta", "e f",
                                                         "d e",   "zeta lambda",      "xi lambda",     "eta delta"};

/// "a" for "a_i ($/MW²h)".
std::string letter_of(std::string_view heading) {
  std::string key = text::heading_key(heading.substr(0, heading.find_first_of("$/")));
  if (key != "xi" && key != "phi" && (key.ends_with('i') || key.ends_with('j'))) key.pop_back();
  return key;
}

bool is_zone_edge(Field field) { return field == Field::kZoneLow || field == Field::kZoneHigh; }

bool mentions(const NamedVariable& variable, std::initializer_list<std::string_view> words) {
  const std::string name = text::folded(variable.first);
  return std::ranges::any_of(words, [&name](std::string_view word) { return scripts::contains(name, word); });
}

/// A variable that is in doubt counts only if it held data. Otherwise it is the solver's own.
bool may_be_data(const NamedVariable& variable) {
  const scripts::Matrix& matrix = variable.second.matrix;
  if (variable.second.is_known()) return !matrix.values.empty();
  return !matrix.is_computed() &&
         (matrix.values.empty() || std::ranges::any_of(matrix.values, [](double one) { return one != 0; }));
}

bool is_column_vector(const NamedVariable& variable) {
  const Field field = field_of_variable(variable.first);
  const scripts::Matrix& matrix = variable.second.matrix;
  if (!may_be_data(variable) || (!matrix.is_vector() && !matrix.values.empty()) || matrix.is_scalar()) return false;
  if (field == Field::kLossDiagonal) return !matrix.is_computed();
  const bool of_emission = field == Field::kLetter && mentions(variable, {"emis"});
  return field != Field::kUnknown && field != Field::kSkipped && field != Field::kName && field != Field::kDemand &&
         field != Field::kZones && !of_emission;
}

/// Builds the table for one count of units.
class ScriptColumnFinder {
 public:
  ScriptColumnFinder(const Candidates& all, ScriptUnits units) : all_(all), units_(std::move(units)) {}

  /// The vectors with known names, and then the matrices with named columns; but if the vectors alone are not enough,
  /// the matrices come first.
  ScriptUnits find(bool only_what_is_missing) {
    if (only_what_is_missing && units_.is_complete()) return units_;
    const ScriptUnits chosen = units_;
    add_vectors();
    const bool vectors_suffice = units_.is_complete();
    if (!vectors_suffice) units_ = chosen;
    add_commented_matrices();
    if (!vectors_suffice) add_vectors();
    add_narrow_matrices();
    add_single_limits();
    add_zones();
    return units_;
  }

 private:
  [[nodiscard]] bool has(std::string_view heading) const {
    const Field field = field_of(heading);
    if (field == Field::kLetter) return units_.has_all(letter_of(heading));
    return field != Field::kUnknown && field != Field::kSkipped && !is_zone_edge(field) && units_.has(field);
  }

  /// Whether these numbers are in the table already, under the name of another variable.
  [[nodiscard]] bool is_taken(const ScriptColumn& column) const {
    const std::vector<double> values = units_.values(column);
    return std::ranges::any_of(units_.columns, [&](const ScriptColumn& other) {
      const bool is_slice = !(column.matrix().is_written() && other.matrix().is_written());
      return other.variable != column.variable && is_slice &&
             column.matrix().is_vector() != other.matrix().is_vector() && units_.values(other) == values;
    });
  }

  [[nodiscard]] bool uses(const NamedVariable* variable) const {
    return std::ranges::count(units_.columns, variable, &ScriptColumn::variable) > 0;
  }

  /// The struct with the most columns comes first, and the others only fill its gaps.
  void add_vectors() {
    Candidates vectors;
    std::map<std::string_view, int> sizes;
    for (const NamedVariable* variable : all_) {
      const std::size_t size = variable->second.matrix.values.size();
      if ((size != units_.count && size != 0) || vectors.size() == kMostCandidates || !is_column_vector(*variable))
        continue;
      vectors.push_back(variable);
      ++sizes[group_of(variable->first)];
    }
    if (vectors.empty()) return;
    const std::string_view best = group_of(
        std::ranges::max(vectors, {}, [&](const NamedVariable* one) { return sizes[group_of(one->first)]; })->first);
    // A vector B beside b is the diagonal of the losses.
    std::ranges::stable_sort(vectors, {}, [&](const NamedVariable* one) {
      return std::tuple(group_of(one->first) != best, one->second.matrix.is_computed(), leaf_of(one->first) == "B");
    });
    for (const NamedVariable* variable : vectors) {
      const ScriptColumn column{heading_for(leaf_of(variable->first)), variable};
      const std::string_view group = group_of(variable->first);
      const bool is_apart = group != best && !group.empty() && !best.empty() && units_.is_complete();
      if (!is_apart && !has(column.heading) && !uses(variable) && !is_taken(column)) units_.columns.push_back(column);
    }
    drop_solver_vectors();
  }

  /// Solvers use the same short names as costs do, so a letter stays only with the others of its set.
  void drop_solver_vectors() {
    const ScriptUnits before = units_;
    const auto is_loose = [&before](const ScriptColumn& column) {
      if (column.is_chosen || !is_column_vector(*column.variable)) return false;
      if (is_cost_term(column.field()))
        return !before.has(Field::kC0) || !before.has(Field::kC1) || !before.has(Field::kC2);
      const auto holds = [&](std::string_view set) {
        return text::is_among(letter_of(column.heading), set) && before.has_all(set);
      };
      return column.field() == Field::kLetter && std::ranges::none_of(kLetterSets, holds);
    };
    const auto is_loose_data = [&](const ScriptColumn& column) {
      return is_loose(column) && !column.matrix().is_computed() && column.variable->second.is_known();
    };
    std::vector<ScriptColumn>& columns = units_.columns;
    if (!before.has_cost()) {
      std::vector<ScriptColumn*> terms;
      for (ScriptColumn& column : columns) {
        if (is_loose_data(column)) terms.push_back(&column);
      }
      std::ranges::sort(terms, {}, [](const ScriptColumn* one) { return one->variable->second.order; });
      if (terms.size() != 3 || !text::is_among(letter_of(terms[1]->heading), "b beta c1 linear")) return;
      units_.decisions.push_back(fmt::format("{}, {} and {} are taken for a, b and c, the three terms of the cost",
                                             terms[0]->variable->first, terms[1]->variable->first,
                                             terms[2]->variable->first));
      for (std::size_t k = 0; k < 3; ++k) terms[k]->heading = std::string(1, "abc"[k]);
      return drop_solver_vectors();
    }
    const bool several = std::ranges::count_if(columns, is_loose_data) > 1;
    const bool has_ramps = before.has(Field::kRamp) || before.has(Field::kRampUp) || before.has(Field::kRampDown);
    std::erase_if(columns, [&](const ScriptColumn& column) {
      if (column.field() == Field::kPPrevious) return !has_ramps && !column.variable->second.is_known();
      return is_loose(column) && !(several && is_loose_data(column) && column.matrix().is_written());
    });
  }

  /// A comment below a matrix counts unless it stands above another one that it fits.
  [[nodiscard]] std::vector<std::string> headings_of(const NamedVariable& variable) const {
    const std::size_t width = variable.second.matrix.columns;
    std::vector<std::string> headings = headings_in(variable.second.comments, width);
    if (!headings.empty()) return headings;
    std::vector<std::string> below = variable.second.comments_below;
    for (const NamedVariable* other : matrices()) {
      if (other == &variable || other->second.matrix.columns != width) continue;
      std::erase_if(below, [other](const auto& line) { return std::ranges::count(other->second.comments, line) > 0; });
    }
    return headings_in(below, width);
  }

  [[nodiscard]] const Candidates& matrices() const {
    if (matrices_) return *matrices_;
    matrices_.emplace();
    for (const NamedVariable* variable : all_) {
      if (variable->second.matrix.rows == units_.count && is_table_matrix(*variable) &&
          matrices_->size() < kMostCandidates)
        matrices_->push_back(variable);
    }
    return *matrices_;
  }

  /// A matrix that repeats a column with other numbers is another system, and is left out as a whole.
  void add_commented_matrices() {
    for (const NamedVariable* variable : matrices()) {
      const std::vector<std::string> headings = uses(variable) ? std::vector<std::string>{} : headings_of(*variable);
      std::vector<ScriptColumn> added;
      bool repeats = false;
      for (std::size_t k = 0; k < headings.size(); ++k) {
        const ScriptColumn column{headings[k], variable, k};
        if (is_taken(column) && (has(column.heading) || (units_.has_cost() && (is_cost_term(column.field()) ||
                                                                               column.field() == Field::kLetter))))
          continue;
        if (has(column.heading) && column.field() == Field::kName) continue;
        repeats = repeats || has(column.heading);
        added.push_back(column);
      }
      if (!repeats) units_.columns.insert(units_.columns.end(), added.begin(), added.end());
    }
  }

  /// The only free matrix of this width, or the only one with a fitting name.
  [[nodiscard]] const NamedVariable* lone_matrix(std::size_t width,
                                                 std::initializer_list<std::string_view> words) const {
    Candidates free, named;
    for (const NamedVariable* variable : matrices()) {
      if (variable->second.matrix.columns != width || uses(variable) || variable->second.matrix.is_computed() ||
          field_of_variable(variable->first) == Field::kZones ||
          mentions(*variable, {"emis", "ramp", "valve", "loss"})) {
        continue;
      }
      free.push_back(variable);
      if (mentions(*variable, words)) named.push_back(variable);
    }
    return named.size() == 1 ? named[0] : free.size() == 1 ? free[0] : nullptr;
  }

  /// The textbooks' layout: one matrix for the costs, and one for the limits.
  void add_narrow_matrices() {
    if (const NamedVariable* cost = units_.has_cost() ? nullptr : lone_matrix(3, {"cost", "fuel", "coef"})) {
      std::erase_if(units_.columns, [](const ScriptColumn& column) {
        return !column.is_chosen && (column.field() == Field::kLetter || is_cost_term(column.field())) &&
               !column.matrix().is_written();
      });
      if (!has("a") && !has("b") && !has("c") && !has("c1")) {
        for (std::size_t k = 0; k < 3; ++k) units_.columns.push_back({std::string(1, "abc"[k]), cost, k});
        units_.decisions.push_back(cost->first + " is taken for a, b and c, the three terms of the cost");
      }
    }
    const NamedVariable* const limits = has("p_min") || has("p_max") ? nullptr : lone_matrix(2, {"lim", "bound"});
    if (limits == nullptr) return;
    const ScriptColumn low{"p_min", limits, 0}, high{"p_max", limits, 1};
    if (!std::ranges::equal(units_.values(low), units_.values(high), std::less_equal())) return;
    units_.columns.insert(units_.columns.end(), {low, high});
    units_.decisions.push_back(limits->first + " is taken for p_min and p_max");
  }

  /// `Pmin = 10` may stand for every unit.
  void add_single_limits() {
    for (const NamedVariable* variable : units_.has_cost() ? all_ : Candidates{}) {
      const std::string key = text::heading_key(leaf_of(variable->first));
      if (!variable->second.matrix.is_scalar() || !variable->second.matrix.is_written() ||
          !text::is_among(key, "pmin pmax pgmin pgmax") || has(key)) {
        continue;
      }
      units_.columns.push_back({key, variable});
      units_.decisions.push_back(variable->first + " is one number, and is taken for every unit");
    }
  }

  void add_zones() {
    for (const NamedVariable* variable : all_) {
      const scripts::Matrix& matrix = variable->second.matrix;
      if (units_.has(Field::kZones) || units_.has(Field::kZoneLow)) return;
      if (field_of_variable(variable->first) != Field::kZones || !may_be_data(*variable) || matrix.is_computed())
        continue;
      // A list of cells may stop before the last units, which then have no zones.
      const bool fits = matrix.rows == units_.count || (variable->second.is_list && matrix.rows < units_.count);
      if (matrix.values.empty() || (fits && matrix.columns % 2 == 0)) units_.columns.push_back({"zones", variable});
    }
  }

  const Candidates& all_;
  ScriptUnits units_;
  mutable std::optional<Candidates> matrices_;
};

bool is_loss_or_demand(const std::vector<std::string>& meanings) {
  return demand_column_in(meanings) || (meanings.size() == 1 && text::is_among(meanings[0], "demand B B0 B00 base"));
}

void require_known_meanings(const std::vector<std::string>& meanings, const char* setting) {
  for (const std::string& meaning : meanings) {
    if (named_field_of(meaning) == Field::kUnknown) refuse_column_name(setting, meaning);
  }
}

void add_chosen(ScriptUnits& units, const NamedVariable& variable, const std::vector<std::string>& meanings) {
  const scripts::Matrix& matrix = known_value(variable);
  const bool zones = meanings.size() == 1 && field_of(meanings[0]) == Field::kZones;
  const bool in_rows = matrix.columns == meanings.size() || zones;
  if (!in_rows && matrix.rows != meanings.size() && variable.second.labels.empty()) {
    throw InputError(text::compose("line {}: {} has {} columns, but {} gives it {} meanings; give one for each column",
                                   variable.second.line, variable.first, matrix.columns, text::setting("variables"),
                                   meanings.size()));
  }
  const std::size_t count = in_rows ? matrix.rows : matrix.columns;
  if (!matrix.is_scalar() && !matrix.values.empty()) {
    if (units.count != 0 && count != units.count) {
      throw InputError(fmt::format("line {}: {} is for {} units, but {} is for {}", variable.second.line,
                                   variable.first, count, units.columns.back().variable->first, units.count));
    }
    units.count = count;
  }
  for (std::size_t k = 0; k < meanings.size(); ++k) units.columns.push_back({meanings[k], &variable, k, true});
}

/// The matrices that have this many columns between them: one, or several in a row with as many rows as each other.
Candidates matrices_with(std::size_t width, const Candidates& all) {
  Candidates matrices;
  std::ranges::copy_if(all, std::back_inserter(matrices),
                       [](const NamedVariable* one) { return is_table_matrix(*one); });
  std::stable_partition(matrices.begin(), matrices.end(),
                        [](const NamedVariable* one) { return one->second.matrix.rows > 1; });
  matrices.resize(std::min(matrices.size(), kMostCandidates));
  for (auto first = matrices.begin(); first != matrices.end(); ++first) {
    Candidates run;
    std::size_t total = 0;
    for (auto next = first; next != matrices.end() && total < width; ++next) {
      if ((*next)->second.matrix.rows != (*first)->second.matrix.rows) continue;
      if ((*next)->second.matrix.columns == width) return {*next};
      run.push_back(*next);
      total += (*next)->second.matrix.columns;
    }
    if (total == width) return run;
  }
  const auto turned =
      std::ranges::find(matrices, width, [](const NamedVariable* one) { return one->second.matrix.rows; });
  return turned == matrices.end() ? Candidates{} : Candidates{*turned};
}

void add_named_columns(ScriptUnits& units, const ScriptData& data, const Candidates& all,
                       const std::vector<std::string>& columns) {
  require_known_meanings(columns, "columns");
  const Candidates matrices = matrices_with(columns.size(), all);
  if (matrices.empty()) {
    for (const NamedVariable* variable : all) {
      if (variable->second.matrix.is_written() && variable->second.matrix.values.empty()) known_value(*variable);
    }
    throw InputError(
        text::compose("{} names {} columns, but no matrix has that many; name every column of a matrix, "
                      "with skip for one that is not needed, or name vectors with {}. The file has {}",
                      text::setting("columns"), columns.size(), text::setting("variables"),
                      data.listing().empty() ? "no matrix" : data.listing()));
  }
  auto next = columns.begin();
  for (const NamedVariable* matrix : matrices) {
    const auto end =
        matrices.size() == 1 ? columns.end() : next + static_cast<std::ptrdiff_t>(matrix->second.matrix.columns);
    add_chosen(units, *matrix, {next, end});
    if (matrices.size() > 1)
      units.decisions.push_back(fmt::format("{} gives the columns {}", matrix->first, fmt::join(next, end, ", ")));
    next = end;
  }
}

/// The counts of units that are worth trying, the likeliest first.
std::vector<std::size_t> possible_counts(const Candidates& all) {
  constexpr std::size_t kMostCounts = 8;
  std::vector<std::size_t> counts;
  const auto add = [&counts](std::size_t count) {
    if (count > 0 && counts.size() < kMostCounts && std::ranges::count(counts, count) == 0) counts.push_back(count);
  };
  for (const NamedVariable* one : all) {
    if (is_column_vector(*one) && field_of_variable(one->first) == Field::kPMax) add(one->second.matrix.values.size());
  }
  for (const std::size_t least_width : {5, 2}) {
    for (const NamedVariable* one : all) {
      const scripts::Matrix& matrix = one->second.matrix;
      if (is_table_matrix(*one) && matrix.columns >= least_width && (matrix.rows > 1 || least_width == 5))
        add(matrix.rows);
    }
  }
  for (const NamedVariable* one : all) {
    if (is_column_vector(*one)) add(one->second.matrix.values.size());
  }
  return counts;
}

ScriptUnits best_table(const Candidates& all, const ScriptUnits& chosen, bool only_what_is_missing) {
  ScriptUnits best = chosen;
  for (const std::size_t count : chosen.count > 0 ? std::vector{chosen.count} : possible_counts(all)) {
    ScriptUnits start = chosen;
    start.count = count;
    ScriptUnits units = ScriptColumnFinder(all, std::move(start)).find(only_what_is_missing);
    if (units.is_complete()) return units;
    if (units.columns.size() > best.columns.size()) best = std::move(units);
  }
  return best;
}

}  // namespace

bool ScriptUnits::has(Field field) const { return std::ranges::count(columns, field, &ScriptColumn::field) > 0; }

bool ScriptUnits::has_all(std::string_view letters) const {
  return std::ranges::all_of(scripts::split_outside(letters, " "), [this](std::string_view letter) {
    return std::ranges::any_of(columns, [letter](const ScriptColumn& one) { return letter_of(one.heading) == letter; });
  });
}

bool ScriptUnits::has_cost() const {
  return (has(Field::kC0) && has(Field::kC1) && has(Field::kC2)) || has_all(kLetterSets[0]) ||
         has_all(kLetterSets[1]) || has_all(kLetterSets[2]);
}

std::vector<double> ScriptUnits::values(const ScriptColumn& column) const {
  const scripts::Matrix& matrix = column.matrix();
  if (matrix.is_scalar()) return std::vector(count, matrix.values[0]);
  if (matrix.values.size() == count || matrix.values.empty()) return matrix.values;
  const bool in_rows = matrix.rows == count;
  if ((!in_rows && matrix.columns != count) || column.index >= (in_rows ? matrix.columns : matrix.rows)) return {};
  std::vector<double> all(count);
  for (std::size_t k = 0; k < count; ++k) all[k] = in_rows ? matrix.at(k, column.index) : matrix.at(column.index, k);
  return all;
}

bool is_table_matrix(const NamedVariable& variable) {
  const scripts::Matrix& matrix = variable.second.matrix;
  return matrix.columns > 1 && may_be_data(variable) && !is_loss_variable(variable) &&
         field_of_variable(variable.first) != Field::kDemand && !is_column_vector(variable);
}

ScriptUnits find_script_units(ScriptData& data, const std::vector<std::string>& columns) {
  ScriptUnits units;
  for (const auto& [variable, meanings] : data.chosen()) {
    if (is_loss_or_demand(meanings)) continue;
    require_known_meanings(meanings, "variables");
    add_chosen(units, *variable, meanings);
  }
  const Candidates all = data.unused();
  Candidates preferred;
  std::ranges::copy_if(all, std::back_inserter(preferred),
                       [&](const NamedVariable* one) { return data.is_preferred(*one); });
  if (!columns.empty()) add_named_columns(units, data, preferred.empty() ? all : preferred, columns);
  if (!preferred.empty()) {
    units = best_table(preferred, units, !columns.empty());
    if (units.is_complete() || units.columns.empty()) return units;
  }
  ScriptUnits found = best_table(all, units, !columns.empty());
  if (found.is_complete() || !data.gather_numbered_scalars()) return found;
  return best_table(data.unused(), units, !columns.empty());
}

}  // namespace gridswarm::imports
