#include "host/import/units/unit_layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/import/labels.hpp"
#include "host/import/measure.hpp"
#include "host/import/units/unit_columns.hpp"
#include "host/limits/limits.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

using enum Field;

std::size_t texts_in(const tables::Grid& grid, std::size_t row) {
  std::size_t count = 0;
  for (std::size_t column = 0; column < grid.width(row); ++column) count += !grid.cell(row, column).empty();
  return count;
}

std::string_view first_text(const tables::Grid& grid, std::size_t row) {
  std::size_t column = 0;
  while (column < grid.width(row) && grid.cell(row, column).empty()) ++column;
  return grid.cell(row, column);
}

bool looks_like_unit(const tables::Grid& grid, std::size_t row) {
  const std::size_t numbers = grid.numbers_in(row);
  return numbers >= 3 && 2 * numbers > texts_in(grid, row);
}

/// A capacity and a price are enough for a unit, and other programs have their own words for them.
bool is_short_header(const tables::Grid& grid, std::size_t row) {
  for (std::size_t column = 0; column < grid.width(row); ++column) {
    const std::string_view cell = grid.cell(row, column);
    if (likely_field_of(cell) == kPMax || text::is_among(cell, "p_nom Existing_Cap_MW"))
      return grid.numbers_in(row) == 0;
  }
  return false;
}

/// Whether the left side of an entry "heading=name" means this column.
bool is_renamed_by(std::string_view entry, std::string_view heading, std::size_t column) {
  const std::string_view old = text::trimmed(entry.substr(0, entry.rfind('=')));
  const std::string key = text::heading_key(old);
  return old == std::to_string(column + 1) ||
         (!text::is_number(old) && !key.empty() && key == text::heading_key(heading));
}

/// Of the rows above the first unit, the one with the most known headings, if it has three.
std::optional<std::size_t> header_of(const tables::Grid& grid) {
  std::optional<std::size_t> best;
  std::size_t most = 2;
  for (std::size_t row = 0; row < std::min(grid.rows(), limits::kTitleRows); ++row) {
    if (looks_like_unit(grid, row) && !grid.is_comment(row)) break;
    std::size_t known = 0;
    for (std::size_t column = 0; column < std::min(grid.width(row), limits::kColumns); ++column) {
      known += likely_field_of(grid.cell(row, column)) > kSkipped;
    }
    if (known == 2 && !best && is_short_header(grid, row)) best = row;
    if (known > most) best = row;
    most = std::max(most, known);
  }
  return best;
}

bool has_headings_down_the_side(const tables::Grid& grid) {
  std::size_t known = 0;
  for (std::size_t row = 0; row < grid.rows() && grid.rows() <= limits::kTitleRows; ++row) {
    const Field field = field_of(grid.cell(row, 0));
    known += field == kPMin || field == kPMax;
  }
  // Rows called Min and Max may also sum up an ordinary table.
  const std::optional<std::size_t> header = known == 2 ? header_of(grid) : std::nullopt;
  for (std::size_t column = 1; header && column < grid.width(*header); ++column) {
    if (field_of(grid.cell(*header, column)) == kPMax) return false;
  }
  return known == 2;
}

class Finder {
 public:
  Finder(tables::Grid& grid, const text::Notify& notify) : grid_(grid), notify_(notify), end_(grid.rows()) {}

  UnitLayout find(std::vector<std::string> columns) {
    const auto renames = [](const std::string& entry) { return entry.find('=') != std::string::npos; };
    if (std::ranges::any_of(columns, renames)) {
      if (!std::ranges::all_of(columns, renames)) {
        throw InputError(text::compose("{} takes a name for every column, or entries such as status=skip, but not both",
                                       text::setting("columns")));
      }
      layout_.choices = std::exchange(columns, {});
    }
    header_ = header_of(grid_);
    if (!header_ && !layout_.choices.empty()) header_ = row_above_numbers();
    if (!header_ && columns.empty()) {
      grid_.fail(
          text::compose("no row names the columns, as Pmin, Pmax, a, b, c would; if this is a unit table, name them "
                        "with {}, as in {}",
                        text::setting("columns"), text::setting("columns", "p_min,p_max,c2,c1,c0")));
    }
    std::size_t first = header_ ? *header_ + 1 : 0;
    if (header_) read_header(first);
    while (!header_ && first < end_ && (grid_.is_comment(first) || !starts_units(first, columns))) ++first;
    name_columns(columns, first);
    if (layout_.headings.size() > limits::kColumns) {
      grid_.fail(fmt::format("the columns exceed the limit of {}", limits::kColumns));
    }

    read_titles(first, read_counted_form(first));
    const std::vector<std::size_t> rows = unit_rows(first);
    if (rows.empty()) grid_.fail("there are no units in the table");
    const bool equally_wide =
        std::ranges::all_of(rows, [&](std::size_t row) { return grid_.width(row) == grid_.width(rows[0]); });
    for (const std::size_t row : rows) require_aligned(row, equally_wide, !columns.empty());
    add_records(rows);
    return std::move(layout_);
  }

 private:
  /// The header, where its words are not known.
  [[nodiscard]] std::optional<std::size_t> row_above_numbers() const {
    for (std::size_t row = 0; row + 1 < std::min(end_, limits::kTitleRows); ++row) {
      if (grid_.numbers_in(row) == 0 && texts_in(grid_, row) > 1 && grid_.numbers_in(row + 1) > 1) return row;
    }
    return std::nullopt;
  }

  /// A name keeps the unit of measure that the header states, unless it brings its own in brackets.
  void name_columns(const std::vector<std::string>& columns, std::size_t first) {
    if (!columns.empty()) {
      if (!header_ && first > 0 && row_above_numbers() == first - 1 && grid_.width(first - 1) == columns.size()) {
        header_ = first - 1;
        for (std::size_t k = 0; k < columns.size(); ++k) layout_.units.emplace_back(grid_.cell(*header_, k));
      }
      if (layout_.units.size() != columns.size()) layout_.units = columns;
      layout_.headings = layout_.chosen = columns;
    }
    layout_.chosen.resize(layout_.headings.size());
    for (const std::string& entry : layout_.choices) {
      bool is_found = false;
      for (std::size_t k = 0; k < layout_.headings.size(); ++k) {
        if (!is_renamed_by(entry, layout_.headings[k], k)) continue;
        layout_.chosen[k] = text::trimmed(std::string_view(entry).substr(entry.rfind('=') + 1));
        is_found = !layout_.chosen[k].empty();
      }
      if (is_found) continue;
      grid_.fail(text::compose("{}: {} needs a column's heading or number, then = and a name; the headings are {}",
                               text::setting("columns"), text::excerpt(entry), quoted_list(layout_.headings)));
    }
    for (std::size_t k = 0; k < layout_.chosen.size(); ++k) {
      if (layout_.chosen[k].find_first_of("([") != std::string::npos) layout_.units[k] = layout_.chosen[k];
    }
  }

  void read_titles(std::size_t first, bool is_counted) {
    std::vector<std::string> titles;
    for (std::size_t row = 0; row < first; ++row) {
      const bool is_used = header_ ? row >= *header_ : is_counted && row + 1 == first;
      if (!read_demand(row) && !is_used && !grid_.is_comment(row)) titles.push_back(grid_.row_text(row));
    }
    if (!titles.empty()) notify_("the text above the table is not read: " + quoted_list(titles));
  }

  /// Without a header, a damaged first unit must not pass for a title.
  [[nodiscard]] bool starts_units(std::size_t row, const std::vector<std::string>& columns) const {
    return looks_like_unit(grid_, row) || (grid_.filled_width(row) == columns.size() && grid_.numbers_in(row) > 1);
  }

  void read_header(std::size_t& first) {
    const std::size_t row = *header_;
    const bool spaced = grid_.delimiter() == tables::Grid::kSpaces;
    const std::size_t skipped =
        spaced && grid_.is_comment(row) && text::heading_key(grid_.cell(row, 0)).empty() ? 1 : 0;
    std::vector<std::string>& headings = layout_.headings;
    for (std::size_t column = skipped; column < grid_.width(row); ++column) {
      const std::string_view cell = grid_.cell(row, column);
      // Spaces split "P min" and "Unit No" too.
      const bool continues = spaced && !headings.empty() &&
                             (text::heading_key(headings.back()) == "p" ||
                              (field_of(headings.back()) == kName && text::heading_key(cell) == "no"));
      (continues ? headings.back() : headings.emplace_back()) += cell;
    }
    layout_.units = headings;
    if (first < end_ && grid_.numbers_in(first) == 0 && texts_in(grid_, first) > 1 &&
        (!grid_.is_comment(first) || (!spaced && grid_.cell(first, 0) == "%"))) {
      add_units_row(first++);
    }
    // Row labels, as in GAMS, have no heading.
    std::size_t sample = first;
    while (sample < end_ && grid_.is_comment(sample)) ++sample;
    if (spaced && sample < end_ && grid_.width(sample) == headings.size() + 1 && field_of(headings.back()) != kZones &&
        std::ranges::none_of(
            headings, [](const std::string& one) { return field_of(one) == kName; }) &&
        (!text::is_meant_as_number(grid_.cell(sample, 0)) || counts_up(sample))) {
      headings.insert(headings.begin(), "name");
      layout_.units.insert(layout_.units.begin(), "");
    }
    if (headings.size() == grid_.width(row) && skipped == 0) grid_.set_header(row);
  }

  [[nodiscard]] bool counts_up(std::size_t row) const {
    const std::string_view first = grid_.cell(row, 0);
    return row + 1 < end_ &&
           ((first == "0" && grid_.cell(row + 1, 0) == "1") || (first == "1" && grid_.cell(row + 1, 0) == "2"));
  }

  void add_units_row(std::size_t row) {
    std::vector<std::string>& units = layout_.units;
    const bool aligned = grid_.delimiter() != tables::Grid::kSpaces || grid_.width(row) == units.size();
    for (std::size_t column = 0; column < std::min(grid_.width(row), units.size()); ++column) {
      const std::string_view cell = grid_.cell(row, column);
      if (!aligned && has_power_of_ten(cell)) grid_.fail(row, column, "multiply this factor into its column");
      if (aligned && !cell.empty()) units[column] += fmt::format(" ({})", cell);
    }
  }

  /// A row such as "Demand (MW), 850".
  bool read_demand(std::size_t row) {
    const bool spaced = grid_.delimiter() == tables::Grid::kSpaces;
    if (field_of(grid_.cell(row, 0)) != kDemand || grid_.numbers_in(row) == 0) return false;
    if (!layout_.demand.empty()) grid_.fail(row, "the demand is given twice");
    for (std::size_t column = 1; column < grid_.filled_width(row); ++column) {
      const std::string_view cell = grid_.cell(row, column);
      if (text::heading_key(cell) == "mw" || (spaced && cell == "=") || (cell.empty() && layout_.demand.empty()))
        continue;
      layout_.demand.push_back(grid_.number(row, column));
    }
    return true;
  }

  /// A unit may be called Load. Its row is as full as the others, and its numbers differ as no day's demands do.
  [[nodiscard]] bool is_unit_called_load(std::size_t row) const {
    constexpr double kWidestDemands = 20;
    if (field_of(grid_.cell(row, 0)) != kDemand || grid_.numbers_in(row) < 2 ||
        grid_.width(row) > layout_.headings.size())
      return false;
    std::vector<double> numbers;
    for (std::size_t column = 1; column < grid_.width(row); ++column) {
      if (text::is_number(grid_.cell(row, column))) numbers.push_back(grid_.number(row, column));
    }
    return !numbers.empty() && kWidestDemands * std::ranges::min(numbers) < std::ranges::max(numbers);
  }

  /// Whether the row's figures are the sums of the last units above it: two of them, or its only one.
  [[nodiscard]] bool holds_sums(std::size_t row, const std::vector<std::size_t>& units) const {
    constexpr std::size_t kMostSummed = 1000;
    const auto number = [this](std::size_t one, std::size_t column) {
      return text::is_number(grid_.cell(one, column)) ? grid_.number(one, column) : 0;
    };
    std::vector<double> sums(grid_.width(row));
    for (std::size_t count = 1; count <= std::min(units.size(), kMostSummed); ++count) {
      std::size_t matches = 0;
      bool is_all_zero = true;
      for (std::size_t column = 0; column < sums.size(); ++column) {
        sums[column] += number(units[units.size() - count], column);
        // Printed totals are rounded.
        if (!text::is_number(grid_.cell(row, column)) ||
            std::abs(number(row, column) - sums[column]) > 1e-3 * std::abs(sums[column]))
          continue;
        ++matches;
        is_all_zero = is_all_zero && sums[column] == 0;
      }
      if (count > 1 && !is_all_zero && matches >= std::min<std::size_t>(2, grid_.numbers_in(row))) return true;
    }
    return false;
  }

  /// "Peak" and "Max" may name units, so such a row must also hold the extreme of each column above it.
  [[nodiscard]] bool is_summary(std::size_t row, const std::vector<std::size_t>& units) const {
    const Statistic statistic = statistic_named(first_text(grid_, row));
    if (statistic == Statistic::kNone) return hints_at_total(first_text(grid_, row)) && holds_sums(row, units);
    if (statistic < Statistic::kLeast) return true;
    for (std::size_t column = 0; column < grid_.width(row) && units.size() > 1; ++column) {
      if (!text::is_number(grid_.cell(row, column))) continue;
      const auto number = [&](std::size_t one) {
        return text::is_number(grid_.cell(one, column)) ? grid_.number(one, column) : 0;
      };
      const auto [least, most] = std::ranges::minmax(units, {}, number);
      if (number(row) != number(statistic == Statistic::kLeast ? least : most)) return false;
    }
    return units.size() > 1 && grid_.row_text(row) != grid_.row_text(units.back()) &&
           grid_.cell(row, 0) != grid_.cell(units.back(), 0);
  }

  /// The count of units, the units, and perhaps the count of periods and their demands. Whether the text is such.
  bool read_counted_form(std::size_t first) {
    const auto is_count = [this](std::size_t row) {
      return grid_.filled_width(row) == 1 && text::is_number(grid_.cell(row, 0));
    };
    if (header_ || first == 0 || !is_count(first - 1)) return false;
    std::size_t last = first;
    while (last < end_ && !is_count(last)) ++last;
    if (grid_.number(first - 1, 0) != static_cast<double>(last - first)) {
      grid_.fail(first - 1, fmt::format("this looks like the count of units, but {} follow", last - first));
    }
    std::size_t row = last + 1;
    for (; row < end_ && static_cast<double>(layout_.demand.size()) < grid_.number(last, 0); ++row) {
      for (std::size_t column = 0; column < grid_.filled_width(row); ++column) {
        layout_.demand.push_back(grid_.number(row, column));
      }
    }
    if (last < end_ && grid_.number(last, 0) != static_cast<double>(layout_.demand.size())) {
      grid_.fail(last,
                 fmt::format("this looks like the count of periods, but {} demands follow", layout_.demand.size()));
    }
    if (row < end_) {
      notify_(row + 1 == end_ ? fmt::format("warning: row {}, after the demands, is not read", grid_.line(row))
                              : fmt::format("warning: rows {} to {}, after the demands, are not read", grid_.line(row),
                                            grid_.line(end_ - 1)));
    }
    end_ = last;
    return true;
  }

  [[nodiscard]] bool repeats_header(std::size_t row) const {
    for (std::size_t column = 0; header_ && column < grid_.width(row); ++column) {
      if (grid_.cell(row, column) != grid_.cell(*header_, column)) return false;
    }
    return header_.has_value();
  }

  /// A sentence, in one cell or in words.
  [[nodiscard]] bool is_note(std::size_t row) const {
    if (grid_.delimiter() == tables::Grid::kSpaces)
      return grid_.width(row) > 1 && 3 * grid_.numbers_in(row) < grid_.width(row);
    const std::string_view text = first_text(grid_, row);
    return grid_.numbers_in(row) == 0 && texts_in(grid_, row) <= 2 && std::ranges::count(text, ' ') > 1;
  }

  std::vector<std::size_t> unit_rows(std::size_t first) {
    std::vector<std::size_t> rows;
    std::size_t left_out = 0;
    for (std::size_t row = first; row < end_; ++row) {
      const std::string_view label = first_text(grid_, row);
      if (!text::is_number(label)) {
        const bool numbered = label.size() > 1 && label[0] == '#' &&
                              label.find_first_not_of("0123456789", 1) == std::string_view::npos &&
                              field_of(layout_.headings[0]) == kName;
        const bool comment = grid_.is_comment(row) && !numbered;
        if (repeats_header(row) || (comment && !looks_like_unit(grid_, row))) continue;
        if (!is_unit_called_load(row) && read_demand(row)) {
          if (grid_.numbers_in(row) > 2)
            notify_(fmt::format("row {} is read as demands, and not as a unit", grid_.line(row)));
          continue;
        }
        if (comment || is_summary(row, rows) || is_note(row)) {
          if (++left_out <= 5)
            notify_(fmt::format("row {} ({}) is not read as a unit", grid_.line(row), text::excerpt(label)));
          continue;
        }
      }
      if (rows.size() == limits::kUnits) grid_.fail(row, fmt::format("the units exceed the limit of {}", rows.size()));
      rows.push_back(row);
    }
    if (left_out > 5) notify_(fmt::format("{} more rows are not read as units", left_out - 5));
    return rows;
  }

  /// Zones come last and in any number, so there a row may be shorter or longer.
  void require_aligned(std::size_t row, bool equally_wide, bool named_by_user) const {
    const std::vector<std::string>& headings = layout_.headings;
    const std::size_t count = headings.size();
    if (grid_.width(row) == count) return;
    std::size_t least = count;
    while (least > 0 && (headings[least - 1].empty() || field_of(headings[least - 1]) >= kZones)) --least;
    const std::string_view zones = grid_.cell(row, count - 1);
    const bool open_ended = field_of(headings.back()) == kZones && (zones.starts_with('[') || zones.starts_with('(') ||
                                                                    zones.find('-', 1) != std::string_view::npos);
    // A comma after each row moves nothing, but one more in a single row may have split a number.
    const bool trailing = grid_.filled_width(row) <= count && (equally_wide || grid_.delimiter() != ',');
    if (grid_.width(row) < count ? grid_.width(row) >= least || grid_.delimiter() == tables::Grid::kNone
                                 : open_ended || trailing)
      return;
    // In a sheet nothing can shift, and notes often stand beside the table.
    if (grid_.delimiter() == tables::Grid::kNone && !named_by_user && !text::is_number(grid_.cell(row, count))) return;
    const char* cure = "";
    if (grid_.width(row) > count && named_by_user && equally_wide) {
      cure = "; name every column, with skip for one that is not needed";
    } else if (grid_.width(row) > count && grid_.delimiter() == ',') {
      cure = "; a number with a comma in it needs quotes";
    }
    grid_.fail(row, text::compose("there are {} cells, but {} names {} columns{}", grid_.width(row),
                                  named_by_user ? text::setting("columns") : "the header", count, cure));
  }

  /// To save space, papers print the table in blocks side by side, each under the same headings.
  void add_records(const std::vector<std::size_t>& rows) {
    std::vector<std::string>& headings = layout_.headings;
    std::size_t step = std::find(headings.begin() + 1, headings.end(), headings[0]) - headings.begin();
    if (step < 5 || headings[0].empty() ||
        !std::equal(headings.begin() + static_cast<std::ptrdiff_t>(step), headings.end(), headings.begin())) {
      step = headings.size();
    }
    for (std::size_t offset = 0; offset < headings.size(); offset += step) {
      for (const std::size_t row : rows) {
        if (offset < grid_.filled_width(row)) layout_.records.push_back({row, offset});
      }
    }
    if (step == headings.size()) return;
    const auto number_of = [this](std::size_t row, std::size_t column) {
      const std::string_view label = grid_.cell(row, column);
      return label.substr(label.find_last_not_of("0123456789") + 1);
    };
    const bool across = rows.size() > 1 && number_of(rows[0], 0) == "1" && number_of(rows[0], step) == "2";
    if (across) std::ranges::stable_sort(layout_.records, {}, &UnitLayout::Record::row);
    notify_(across ? "there are several units a row, read row by row"
                   : "there are several units a row, read block by block");
    layout_.side_by_side = true;
    headings.resize(step);
    layout_.units.resize(step);
    layout_.chosen.resize(step);
  }

  tables::Grid& grid_;
  const text::Notify& notify_;
  std::size_t end_;
  std::optional<std::size_t> header_;
  UnitLayout layout_;
};

}  // namespace

std::vector<std::string_view> UnitLayout::cells(const tables::Grid& grid, std::size_t column) const {
  std::vector<std::string_view> all;
  all.reserve(records.size());
  for (const Record& record : records) all.push_back(grid.cell(record.row, record.offset + column));
  return all;
}

Message UnitLayout::renaming(std::size_t column, std::string_view name) const {
  std::vector<std::string> entries = choices;
  if (choices.empty() && !chosen[column].empty()) {
    entries = chosen;
    entries[column] = name;
  } else {
    const std::string key = text::heading_key(headings[column]);
    const auto has_key = [&key](const std::string& heading) { return text::heading_key(heading) == key; };
    const bool is_clear = !key.empty() && !text::is_number(key) && std::ranges::count_if(headings, has_key) == 1;
    entries.push_back(fmt::format("{}={}", is_clear ? key : std::to_string(column + 1), name));
  }
  return text::setting("columns", fmt::format("{}", fmt::join(entries, ",")));
}

bool has_unit_header(const tables::Grid& grid) { return header_of(grid) || has_headings_down_the_side(grid); }

UnitLayout find_units(tables::Grid& grid, const std::vector<std::string>& columns, const text::Notify& notify) {
  if (has_headings_down_the_side(grid)) grid = grid.transposed();
  return Finder(grid, notify).find(columns);
}

}  // namespace gridswarm::imports
