// One table, written as HTML, CSV or LaTeX.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace gridswarm::report {

/// A cell. CSV gets a number's every digit, and the other formats a rounded one.
struct TableCell {
  std::string shown;
  std::string exact;  ///< Empty for text, and for a number that does not exist.
  std::optional<int> exponent;
  bool is_number = false;
  bool bold = false;
};

TableCell text(std::string words);
/// A figure that does not exist: a dash, and nothing in CSV.
TableCell no_number();
TableCell count(std::int64_t value);
TableCell fixed(std::optional<double> value, int decimals);
/// Four decimals for the costs of the literature, and powers of ten beyond them.
TableCell objective(std::optional<double> value);
TableCell probability(double p);
TableCell emphasised(TableCell field, bool bold);
/// For a sentence.
std::string plain(const TableCell& field);

using TableRow = std::vector<TableCell>;

struct ReportTable {
  std::string name;  ///< Of its files.
  std::string caption;
  std::vector<std::string> headings;
  std::vector<TableRow> rows;

  /// Without the columns that have nothing in any row.
  [[nodiscard]] ReportTable trimmed() const;
  /// The rows whose first cell is `key`, without that column.
  [[nodiscard]] ReportTable part_for(const std::string& key) const;
};

std::string to_html(const ReportTable& table, std::size_t most_rows);
std::string to_csv(const ReportTable& table);
/// Tabulars that need no package, and use booktabs if it is loaded.
std::string to_latex(const ReportTable& table);
/// A whole document with every table under its caption.
std::string latex_document(std::span<const ReportTable> tables);

}  // namespace gridswarm::report
