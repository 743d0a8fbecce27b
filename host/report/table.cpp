#include "host/report/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/report/escape.hpp"
#include "host/tables/grid.hpp"

namespace gridswarm::report {
namespace {

constexpr std::string_view kLatexRules =
    "\\providecommand{\\toprule}{\\hline}\\providecommand{\\midrule}{\\hline}\\providecommand{\\bottomrule}{\\hline}\n";

TableCell scientific(double value, int decimals) {
  const std::string digits = fmt::format("{:.{}e}", value, decimals);
  const std::size_t e = digits.find('e');
  return {digits.substr(0, e), fmt::format("{}", value), std::stoi(digits.substr(e + 1)), true};
}

bool is_empty(const TableCell& field) { return field.shown.empty(); }

bool is_numeric(const ReportTable& table, std::size_t column) {
  return !table.rows.empty() && table.rows.front()[column].is_number;
}

/// A first cell that repeats the one above is left blank, so that the rows form groups.
bool continues_group(const ReportTable& table, std::size_t row) {
  return row > 0 && table.rows[row][0].shown == table.rows[row - 1][0].shown;
}

std::string html_field(const TableCell& field) {
  std::string html = !field.is_number ? xml_text(field.shown) : is_empty(field) ? "–" : with_minus(field.shown);
  if (field.exponent) html += fmt::format("×10<sup>{}</sup>", with_minus(std::to_string(*field.exponent)));
  return field.bold ? "<strong>" + html + "</strong>" : html;
}

std::string latex_field(const TableCell& field) {
  constexpr std::size_t kLongest = 200;  // TeX cannot measure a line of thousands.
  if (!field.is_number) return latex_text(shortened(field.shown, kLongest));
  if (is_empty(field)) return "--";
  std::string number = field.shown == "∞" ? "\\infty" : field.shown;
  if (field.exponent) number += fmt::format("\\times10^{{{}}}", *field.exponent);
  return field.bold ? "$\\mathbf{" + number + "}$" : "$" + number + "$";
}

/// A tabular cannot break across pages, so a long table is cut into several.
std::vector<std::string> tabulars(const ReportTable& table) {
  constexpr std::size_t kRowsAPage = 44;
  std::string columns;
  std::string headings;
  for (std::size_t column = 0; column < table.headings.size(); ++column) {
    columns += is_numeric(table, column) ? 'r' : 'l';
    headings += (column == 0 ? "" : " & ") + latex_text(table.headings[column]);
  }
  std::vector<std::string> pages;
  for (std::size_t first = 0; first < table.rows.size(); first += kRowsAPage) {
    std::string page = fmt::format("\\begin{{tabular}}{{{}}}\n\\toprule\n{} \\\\\n\\midrule\n", columns, headings);
    for (std::size_t row = first; row < std::min(first + kRowsAPage, table.rows.size()); ++row) {
      if (row == first || !continues_group(table, row)) page += latex_field(table.rows[row][0]);
      for (std::size_t column = 1; column < columns.size(); ++column)
        page += " & " + latex_field(table.rows[row][column]);
      page += " \\\\\n";
    }
    pages.push_back(page + "\\bottomrule\n\\end{tabular}");
  }
  return pages;
}

}  // namespace

TableCell text(std::string words) { return {std::move(words)}; }
TableCell no_number() { return {.is_number = true}; }
TableCell count(std::int64_t value) { return {std::to_string(value), std::to_string(value), {}, true}; }

TableCell fixed(std::optional<double> value, int decimals) {
  if (!value || std::isnan(*value)) return no_number();
  if (std::isinf(*value)) return {"∞", "inf", {}, true};
  if (std::abs(*value) >= 1e9) return scientific(*value, 4);
  std::string shown = fmt::format("{:.{}f}", *value, decimals);
  if (shown.starts_with('-') && shown.find_first_of("123456789") == std::string::npos) shown.erase(0, 1);
  return {shown, fmt::format("{}", *value), {}, true};
}

TableCell objective(std::optional<double> value) {
  if (value == 0) return count(0);
  if (!value || !std::isfinite(*value) || (std::abs(*value) >= 0.01 && std::abs(*value) < 1e7)) return fixed(value, 4);
  return scientific(*value, std::abs(*value) < 1 ? 2 : 6);
}

TableCell probability(double p) { return p >= 0.001 || p == 0 ? fixed(p, p == 0 ? 0 : 4) : scientific(p, 1); }

TableCell emphasised(TableCell field, bool bold) {
  field.bold = bold;
  return field;
}

std::string plain(const TableCell& field) {
  return field.exponent ? fmt::format("{}e{}", field.shown, *field.exponent) : field.shown;
}

ReportTable ReportTable::trimmed() const {
  ReportTable kept{name, caption, {}, std::vector<TableRow>(rows.size())};
  for (std::size_t column = 0; column < headings.size(); ++column) {
    if (std::ranges::all_of(rows, [column](const TableRow& row) { return is_empty(row[column]); })) continue;
    kept.headings.push_back(headings[column]);
    for (std::size_t row = 0; row < rows.size(); ++row) kept.rows[row].push_back(rows[row][column]);
  }
  return kept;
}

ReportTable ReportTable::part_for(const std::string& key) const {
  if (rows.empty()) return *this;
  ReportTable part{name, caption, {headings.begin() + 1, headings.end()}};
  for (const TableRow& row : rows) {
    if (row[0].shown == key) part.rows.emplace_back(row.begin() + 1, row.end());
  }
  return part;
}

std::string to_html(const ReportTable& table, std::size_t most_rows) {
  const auto kind = [&table](std::size_t column) { return is_numeric(table, column) ? "" : " class=t"; };
  std::string html = "<table><thead><tr>";
  for (std::size_t column = 0; column < table.headings.size(); ++column) {
    html += fmt::format("<th{}>{}</th>", kind(column), xml_text(table.headings[column]));
  }
  html += "</tr></thead><tbody>\n";
  for (std::size_t row = 0; row < std::min(most_rows, table.rows.size()); ++row) {
    const bool opens_group =
        !continues_group(table, row) && row + 1 < table.rows.size() && continues_group(table, row + 1);
    html += opens_group && row > 0 ? "<tr class=g>" : "<tr>";
    for (std::size_t column = 0; column < table.headings.size(); ++column) {
      const bool blank = column == 0 && continues_group(table, row);
      html += fmt::format("<td{}>{}</td>", kind(column), blank ? "" : html_field(table.rows[row][column]));
    }
    html += "</tr>\n";
  }
  if (table.rows.size() > most_rows) {
    html += fmt::format("<tr><td class=t colspan={}>{} more rows are in the files.</td></tr>", table.headings.size(),
                        table.rows.size() - most_rows);
  }
  return html + "</tbody></table>";
}

std::string to_csv(const ReportTable& table) {
  std::string csv;
  for (const std::string& heading : table.headings) csv += tables::csv_field(heading) + ',';
  csv.back() = '\n';
  for (const TableRow& row : table.rows) {
    for (const TableCell& field : row) csv += (field.is_number ? field.exact : tables::csv_field(field.shown)) + ',';
    csv.back() = '\n';
  }
  return csv;
}

std::string to_latex(const ReportTable& table) {
  std::string body;
  for (const std::string& page : tabulars(table)) body += (body.empty() ? "" : "\\par\n") + page + '\n';
  return fmt::format("% {}\n{}{}{}", latex_text(table.caption), kLatexRules,
                     body.find("\\gridswarmchar") == std::string::npos ? "" : kLatexUnicode, body);
}

std::string latex_document(std::span<const ReportTable> tables) {
  std::string document = fmt::format(
      "\\documentclass{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\\usepackage{{graphicx}}\n"
      "\\IfFileExists{{booktabs.sty}}{{\\usepackage{{booktabs}}}}{{}}\n{}{}"
      "\\newcommand{{\\fitted}}[1]{{\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{#1}}}}"
      "\n"
      "\\setlength{{\\parindent}}{{0pt}}\n\\raggedbottom\n\\begin{{document}}\n\\small\n",
      kLatexRules, kLatexUnicode);
  int number = 0;
  for (const ReportTable& table : tables) {
    std::string caption = fmt::format("\\textbf{{Table {}.}} {}", ++number, latex_text(table.caption));
    for (const std::string& page : tabulars(table)) {
      document += fmt::format(
          "\\begin{{minipage}}{{\\linewidth}}\n{}\\par\\medskip\n\\fitted{{{}}}\n"
          "\\end{{minipage}}\\par\\bigskip\n",
          caption, page);
      caption = fmt::format("\\textbf{{Table {}}}, continued.", number);
    }
  }
  return document + "\\null\n\\end{document}\n";
}

}  // namespace gridswarm::report
