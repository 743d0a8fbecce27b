// A solution as an .xlsx workbook (ECMA-376). Text is stored as strings, which no spreadsheet takes for formulas.
#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/export/solution_tables.hpp"
#include "host/tables/zip_writer.hpp"
#include "host/text/json.hpp"
#include "host/text/message.hpp"

namespace gridswarm::exports {
namespace {

constexpr std::size_t kSheetRows = 1'048'576;
constexpr std::string_view kXmlDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
constexpr std::string_view kSchemas = "http://schemas.openxmlformats.org";
constexpr std::string_view kSpreadsheetType = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/// XML has no way to write most control characters, so the format spells them as _x0001_.
std::string cell_markup(std::string words) {
  if (std::ranges::any_of(words, [](unsigned char byte) { return byte >= 0x80; })) {
    words = text::parse_json(text::to_text(words)).get<std::string>();  // Replaces the bytes that are not UTF-8.
  }
  std::string markup;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string_view rest = std::string_view(words).substr(k);
    const auto byte = static_cast<unsigned char>(rest[0]);
    const bool looks_spelt = rest.starts_with("_x") && rest.size() > 6 && rest[6] == '_';
    if (rest.starts_with("\uFFFE") || rest.starts_with("\uFFFF")) {
      markup += rest.starts_with("\uFFFE") ? "_xFFFE_" : "_xFFFF_";
      k += 2;
    } else if (looks_spelt || (byte < 0x20 && byte != '\n' && byte != '\t')) {
      markup += fmt::format("_x{:04X}_", byte);
    } else {
      markup += byte == '&' ? "&amp;" : byte == '<' ? "&lt;" : byte == '>' ? "&gt;" : rest.substr(0, 1);
    }
  }
  return markup;
}

/// No sheet has more than 26 columns.
void append_row(std::string& xml, std::size_t line, const SheetRow& row) {
  const auto end = std::back_inserter(xml);
  fmt::format_to(end, R"(<row r="{}">)", line);
  for (std::size_t column = 0; column < row.size(); ++column) {
    const auto letter = static_cast<char>('A' + column);
    if (const auto* number = std::get_if<double>(&row[column])) {
      fmt::format_to(end, R"(<c r="{}{}"><v>{}</v></c>)", letter, line, *number);
    } else if (const auto* words = std::get_if<std::string>(&row[column]); words != nullptr && !words->empty()) {
      fmt::format_to(end, R"(<c r="{}{}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)", letter, line,
                     cell_markup(*words));
    }
  }
  xml += "</row>";
}

/// The headings stay in view, and the columns are wide enough for a timestamp.
std::string sheet_xml(const SolutionSheet& sheet) {
  if (sheet.rows >= kSheetRows) {
    throw InputError(text::compose("{}: the sheet {} needs {} rows, but a workbook holds {}; write a .csv file instead",
                                   text::setting("out"), sheet.name, sheet.rows + 1, kSheetRows));
  }
  std::string xml = fmt::format(
      R"({}<worksheet xmlns="{}/spreadsheetml/2006/main"><sheetViews><sheetView workbookViewId="0">)"
      R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>)"
      R"(<cols><col min="2" max="{}" width="17" customWidth="1"/></cols><sheetData>)",
      kXmlDeclaration, kSchemas, sheet.headings.size());
  append_row(xml, 1, SheetRow(sheet.headings.begin(), sheet.headings.end()));
  for (std::size_t k = 0; k < sheet.rows; ++k) append_row(xml, k + 2, sheet.row(k));
  return xml + "</sheetData></worksheet>";
}

std::string relationship_xml(std::size_t id, std::string_view type, std::string_view target) {
  return fmt::format(R"(<Relationship Id="rId{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)", id,
                     kSchemas, type, target);
}

std::string relationships_xml(std::string_view relationships) {
  return fmt::format(R"({}<Relationships xmlns="{}/package/2006/relationships">{}</Relationships>)", kXmlDeclaration,
                     kSchemas, relationships);
}

}  // namespace

std::string sheets_to_workbook(const std::vector<SolutionSheet>& sheets) {
  std::string types;
  std::string names;
  std::string relationships;
  std::vector<tables::ZipMember> members;
  for (const SolutionSheet& sheet : sheets) {
    const std::size_t id = members.size() + 1;
    const std::string part = fmt::format("worksheets/sheet{}.xml", id);
    types += fmt::format(R"(<Override PartName="/xl/{}" ContentType="{}.worksheet+xml"/>)", part, kSpreadsheetType);
    names += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", sheet.name, id);
    relationships += relationship_xml(id, "worksheet", part);
    members.push_back({"xl/" + part, sheet_xml(sheet)});
  }
  const std::string content_types = fmt::format(
      R"({}<Types xmlns="{}/package/2006/content-types">)"
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
      R"(<Default Extension="xml" ContentType="application/xml"/>)"
      R"(<Override PartName="/xl/workbook.xml" ContentType="{}.sheet.main+xml"/>{}</Types>)",
      kXmlDeclaration, kSchemas, kSpreadsheetType, types);
  const std::string workbook =
      fmt::format(R"({0}<workbook xmlns="{1}/spreadsheetml/2006/main" xmlns:r="{1}/officeDocument/2006/relationships">)"
                  R"(<bookViews><workbookView/></bookViews><sheets>{2}</sheets></workbook>)",
                  kXmlDeclaration, kSchemas, names);
  members.insert(members.begin(),
                 {{"[Content_Types].xml", content_types},
                  {"_rels/.rels", relationships_xml(relationship_xml(1, "officeDocument", "xl/workbook.xml"))},
                  {"xl/workbook.xml", workbook},
                  {"xl/_rels/workbook.xml.rels", relationships_xml(relationships)}});
  return tables::zipped(members);
}

}  // namespace gridswarm::exports
