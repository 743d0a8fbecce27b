// Finds the unit table among the variables of a MATLAB or NumPy file.
#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/import/loss_file.hpp"
#include "host/import/unit_columns.hpp"
#include "host/import/unit_table.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

using Named = scripts::Variables::value_type;

bool is_column(const Named& variable) {
  const Field field = field_of(variable.first);
  return field > Field::kName ? field != Field::kDemand : field == Field::kLetter;
}

/// The words of "% Data = [Pmin Pmax a b c]", if one of the comments has a word for each column.
std::vector<std::string> headings_of(const scripts::Variable& variable) {
  for (auto comment = variable.comments.rbegin(); comment != variable.comments.rend(); ++comment) {
    std::string text = comment->substr(comment->find_last_of(":=") + 1);
    const std::string_view list = text::trimmed(text);
    const bool bracketed = list.starts_with('[');
    std::ranges::replace_if(
        text,
        [&](char c) {
          return c == ',' || c == ';' || c == '%' || c == '|' || c == '"' || (bracketed && (c == '[' || c == ']'));
        },
        ' ');
    const tables::Grid words = tables::parse_grid(text, "", tables::Grid::kSpaces);
    if (words.rows() != 1 || words.width(0) != variable.matrix.columns) continue;
    std::vector<std::string> headings(words.width(0));
    for (std::size_t k = 0; k < headings.size(); ++k) headings[k] = words.cell(0, k);
    const auto known =
        std::ranges::count_if(headings, [](const std::string& one) { return field_of(one) != Field::kUnknown; });
    if (2 * static_cast<std::size_t>(known) > headings.size()) return headings;
  }
  return {};
}

/// One vector for each column, as many numbers long as the one for p_max. Scalars are the program's, not the units'.
std::vector<const Named*> vectors_of(const scripts::Script& script, const std::vector<std::string>& loss) {
  std::vector<const Named*> vectors;
  const auto p_max =
      std::ranges::find_if(script.variables, [](const Named& one) { return field_of(one.first) == Field::kPMax; });
  if (p_max == script.variables.end() || p_max->second.value().values.size() < 2) return vectors;
  const std::size_t count = p_max->second.matrix.values.size();
  for (const Named& variable : script.variables) {
    if (!is_column(variable) || std::ranges::count(loss, variable.first) > 0) continue;
    const scripts::Matrix& matrix = variable.second.value();
    if (matrix.values.size() == 1 && field_of(variable.first) != Field::kRamp) continue;
    if (!matrix.is_vector() || matrix.values.size() != count) {
      throw InputError(fmt::format("line {}: {} must be a vector of {} numbers, like {}", variable.second.line,
                                   variable.first, count, p_max->first));
    }
    vectors.push_back(&variable);
  }
  return vectors;
}

/// The first matrix that is wide enough, and after it those with as many rows, such as ramps and zones.
std::vector<const Named*> matrices_of(const scripts::Script& script, const std::vector<std::string>& loss) {
  std::vector<const Named*> matrices;
  for (const Named& variable : script.variables) {
    if (variable.second.bracketed) (void)variable.second.value();
    if (variable.second.matrix.columns > 1 && std::ranges::count(loss, variable.first) == 0 &&
        field_of(variable.first) != Field::kDemand) {
      matrices.push_back(&variable);
    }
  }
  std::ranges::stable_sort(matrices, {}, [](const Named* one) { return one->second.line; });
  const auto wide = std::ranges::find_if(matrices, [](const Named* one) { return one->second.matrix.columns >= 5; });
  if (wide == matrices.end())
    throw InputError("there is no unit table: no matrix with five columns, and no vector Pmax");
  const std::size_t rows = (*wide)->second.matrix.rows;
  std::erase_if(matrices, [rows](const Named* one) { return one->second.matrix.rows != rows; });
  return matrices;
}

void report_unused(const scripts::Script& script, const std::vector<const Named*>& used,
                   const std::vector<std::string>& loss, const text::Notify& notify) {
  std::string names;
  for (const Named& variable : script.variables) {
    if (variable.second.matrix.values.size() < 2 || std::ranges::count(used, &variable) > 0 ||
        std::ranges::count(loss, variable.first) > 0 || field_of(variable.first) == Field::kDemand) {
      continue;
    }
    names += (names.empty() ? "" : ", ") + variable.first;
    if (names.size() > 200) break;
  }
  if (!names.empty()) notify("warning: these variables are not read as unit data: " + names);
}

}  // namespace

tables::Grid table_from_script(const scripts::Script& script, const std::string& origin, bool columns_given,
                               const text::Notify& notify) {
  const std::vector<std::string> loss = loss_variables(script);
  std::vector<const Named*> parts = columns_given ? std::vector<const Named*>{} : vectors_of(script, loss);
  const bool vectors = parts.size() >= 5;
  if (!vectors) parts = matrices_of(script, loss);
  report_unused(script, parts, loss, notify);
  tables::Grid grid(origin);
  for (const Named* part : columns_given ? std::vector<const Named*>{} : parts) {
    const std::vector<std::string> headings = vectors ? std::vector{part->first} : headings_of(part->second);
    if (headings.empty()) {
      throw InputError(text::compose("line {}: no comment names the {} columns of {}; name them with {}, as in {}",
                                     part->second.line, part->second.matrix.columns, part->first,
                                     text::setting("columns"), text::setting("columns", "p_min,p_max,c2,c1,c0")));
    }
    for (const std::string& heading : headings) grid.add_cell(heading, tables::Grid::Cell::kQuoted);
  }
  grid.end_row(0);
  const scripts::Variable& lead = parts[0]->second;
  for (std::size_t row = 0; row < (vectors ? lead.matrix.values.size() : lead.matrix.rows); ++row) {
    for (const Named* part : parts) {
      const scripts::Matrix& matrix = part->second.matrix;
      for (std::size_t column = 0; column < (vectors ? 1 : matrix.columns); ++column) {
        grid.add_cell(fmt::format("{}", vectors ? matrix.values[row] : matrix.at(row, column)),
                      tables::Grid::Cell::kStoredNumber);
      }
    }
    grid.end_row(vectors ? row + 1 : lead.line_of(row));
  }
  return grid;
}

std::vector<double> demand_from_script(const scripts::Script& script) {
  const Named* found = nullptr;
  for (const Named& variable : script.variables) {
    if (field_of(variable.first) != Field::kDemand) continue;
    if (!variable.second.problem.empty() || !variable.second.matrix.is_vector() || found != nullptr) return {};
    found = &variable;
  }
  return found == nullptr ? std::vector<double>{} : found->second.matrix.values;
}

}  // namespace gridswarm::imports
