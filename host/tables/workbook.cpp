// Reads the cells of an .xlsx file: a zip archive (Minizip) of XML parts (Expat).
#include <expat.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <exception>
#include <map>
#include <memory>

#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"
#include "host/tables/document.hpp"
#include "host/tables/zip_archive.hpp"

namespace gridswarm::tables {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

struct Tag {
  std::string_view name;
  const char** attributes;

  std::string_view operator[](std::string_view key) const {
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
      if (without_prefix(pair[0]) == key) return pair[1];
    }
    return {};
  }
};

std::size_t count_in(std::string_view text, std::size_t otherwise) {
  std::from_chars(text.begin(), text.end(), otherwise);
  return otherwise;
}

/// `on_end` gets the text since the last opening tag.
struct Walker {
  std::function<void(const Tag&)> on_start;
  std::function<void(std::string_view, const std::string&)> on_end = [](std::string_view, const std::string&) {};
  std::string text;
  std::exception_ptr failure;

  /// No exception may pass through Expat's C frames.
  template <class Step>
  static void guarded(void* self, const Step& step) {
    auto& walker = *static_cast<Walker*>(self);
    try {
      if (!walker.failure) step(walker);
    } catch (...) {
      walker.failure = std::current_exception();
    }
  }

  void attach(XML_Parser parser) {
    XML_SetUserData(parser, this);
    XML_SetStartElementHandler(parser, [](void* self, const char* name, const char** attributes) {
      guarded(self, [&](Walker& walker) {
        walker.text.clear();
        walker.on_start({without_prefix(name), attributes});
      });
    });
    XML_SetEndElementHandler(parser, [](void* self, const char* name) {
      guarded(self, [&](Walker& walker) { walker.on_end(without_prefix(name), walker.text); });
    });
    XML_SetCharacterDataHandler(parser, [](void* self, const char* piece, int length) {
      guarded(self, [&](Walker& walker) { walker.text.append(piece, length); });
    });
  }
};

class WorkbookParts {
 public:
  WorkbookParts(std::string_view bytes, std::string origin) : origin_(std::move(origin)), zip_(bytes) {
    if (!zip_.is_sound()) fail("it is not a workbook, or it is damaged or cut off");
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(origin_ + ": " + cause); }

  /// False if there is no such part.
  bool walk(const std::string& part, Walker walker) {
    const std::optional<std::size_t> size = zip_.open(part);
    if (!size) return false;
    if (*size > room_) fail(fmt::format("unpacked, it is larger than the limit of {} MiB", limits::kFileBytes >> 20));
    room_ -= *size;
    const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr),
                                                                              XML_ParserFree);
    if (!parser) throw std::bad_alloc();
    walker.attach(parser.get());
    std::string chunk(std::min<std::size_t>(*size + 1, 1 << 20), '\0');
    while (true) {
      const int count = zip_.read(chunk);
      const bool sound = count >= 0 && XML_Parse(parser.get(), chunk.data(), count, count == 0) == XML_STATUS_OK;
      if (walker.failure) std::rethrow_exception(walker.failure);
      if (!sound) fail(fmt::format("the workbook is damaged in its part {}", text::excerpt(part)));
      if (count == 0) return true;
    }
  }

 private:
  std::string origin_;
  ZipArchive zip_;
  std::size_t room_ = limits::kFileBytes;
};

std::vector<std::string> read_shared_strings(WorkbookParts& archive) {
  std::vector<std::string> strings;
  bool phonetic = false;
  const auto on_start = [&](const Tag& tag) {
    if (tag.name == "si") strings.emplace_back();
    if (tag.name == "rPh") phonetic = true;
  };
  const auto on_end = [&](std::string_view name, const std::string& text) {
    if (name == "rPh") phonetic = false;
    if (name == "t" && !phonetic && !strings.empty()) strings.back() += text;
  };
  archive.walk("xl/sharedStrings.xml", {on_start, on_end});
  return strings;
}

bool is_date_format(std::string_view code) {
  char closer = 0;
  for (std::size_t k = 0; k < code.size(); ++k) {
    const char c = text::to_lower(code[k]);
    if (closer != 0) {
      if (c == closer) closer = 0;
    } else if (c == '"' || c == '[') {
      closer = c == '"' ? '"' : ']';
    } else if (c == '\\' || c == '_') {
      ++k;
    } else if (c == 'd' || c == 'm' || c == 'y') {
      return code.find_first_of("0#") == std::string_view::npos || code.starts_with("[$");
    }
  }
  return false;
}

/// Which styles show a date. In many countries Excel turns a pasted 8.1 into 8 January, and stores a day's number.
std::vector<bool> read_date_styles(WorkbookParts& archive) {
  std::vector<bool> dates;
  std::map<std::size_t, bool> custom;
  bool of_cells = false;
  archive.walk("xl/styles.xml", {[&](const Tag& tag) {
                 const std::size_t id = count_in(tag["numFmtId"], 0);
                 if (tag.name == "numFmt") custom[id] = is_date_format(tag["formatCode"]);
                 if (tag.name == "cellXfs") of_cells = true;
                 if (tag.name != "xf" || !of_cells) return;
                 const bool built_in = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
                 dates.push_back(custom.contains(id) ? custom[id] : built_in);
               }});
  return dates;
}

class SheetReader {
 public:
  SheetReader(Grid& grid, const std::vector<std::string>& strings, const std::vector<bool>& dates)
      : grid_(grid), strings_(strings), dates_(dates) {}

  void start(const Tag& tag) {
    if (tag.name == "row") {
      line_ = count_in(tag["r"], line_ + 1);
      next_ = filled_ = 0;
    } else if (tag.name == "c") {
      std::size_t column = 0;
      for (const char c : tag["r"].substr(0, 3))
        column = text::is_letter(c) ? 26 * column + text::to_lower(c) - 'a' + 1 : column;
      next_ = column == 0 ? next_ + 1 : column;
      type_ = tag["t"];
      const std::size_t style = count_in(tag["s"], 0);
      is_date_ = style < dates_.size() && dates_[style];
      has_formula_ = false;
      value_.clear();
    }
  }

  void end(std::string_view name, const std::string& text) {
    if (name == "v" || name == "t") value_ += text;
    if (name == "f") has_formula_ = true;
    if (name == "c") add_cell();
    if (name == "row") grid_.end_row(line_);
  }

 private:
  void add_cell() {
    const bool numeric = type_.empty() || type_ == "n";
    if (value_.empty() && !(has_formula_ && numeric)) return;
    if (next_ <= filled_) grid_.fail(fmt::format("row {}: the workbook is damaged: cells are out of order", line_));
    while (++filled_ < next_) grid_.add_cell("");
    if (value_.empty()) {
      grid_.add_cell("a formula that was saved without its value");
    } else if (type_ == "s") {
      const std::size_t index = count_in(value_, strings_.size());
      if (index >= strings_.size()) grid_.fail(fmt::format("row {}: the workbook is damaged: a text is lost", line_));
      grid_.add_cell(text::trimmed(strings_[index]));
    } else if (type_ == "b") {
      grid_.add_cell(value_ == "1" ? "TRUE" : "FALSE");
    } else if (numeric && is_date_) {
      grid_.add_cell("a date, which the spreadsheet may have made of a number");
    } else {
      grid_.add_cell(text::trimmed(value_), numeric ? Grid::Cell::kStoredNumber : Grid::Cell::kBare);
    }
  }

  Grid& grid_;
  const std::vector<std::string>& strings_;
  const std::vector<bool>& dates_;
  std::size_t line_ = 0, next_ = 0, filled_ = 0;
  std::string type_, value_;
  bool is_date_ = false, has_formula_ = false;
};

}  // namespace

std::vector<Grid> parse_workbook(std::string_view bytes, const std::string& origin, const std::string& only) {
  WorkbookParts archive(bytes, origin);
  std::vector<std::pair<std::string, std::string>> names_and_ids;
  const bool is_workbook = archive.walk("xl/workbook.xml", {[&](const Tag& tag) {
                                          const bool hidden = tag["state"].ends_with("idden");
                                          if (tag.name != "sheet" || (only.empty() ? hidden : tag["name"] != only))
                                            return;
                                          names_and_ids.emplace_back(tag["name"], tag["id"]);
                                        }});
  if (!is_workbook) archive.fail("this archive is not an .xlsx workbook; save the table as .xlsx or as CSV");
  if (names_and_ids.empty() && !only.empty()) archive.fail("there is no sheet called " + text::excerpt(only));
  if (names_and_ids.size() > limits::kSheets)
    archive.fail(fmt::format("its sheets exceed the limit of {}", limits::kSheets));
  std::map<std::string, std::string> parts;
  archive.walk("xl/_rels/workbook.xml.rels", {[&parts](const Tag& tag) {
                 const std::string target(tag["Target"]);
                 parts[std::string(tag["Id"])] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
               }});
  const std::vector<std::string> strings = read_shared_strings(archive);
  const std::vector<bool> dates = read_date_styles(archive);
  std::vector<Grid> sheets;
  std::size_t bytes_held = 0;
  for (const auto& [name, id] : names_and_ids) {
    Grid grid(fmt::format("{}:{}", origin, name));
    SheetReader reader(grid, strings, dates);
    const auto on_end = [&](std::string_view tag, const std::string& text) {
      reader.end(tag, text);
      // Shared texts and far columns cost little in the file, and much here.
      if (bytes_held + grid.bytes() > limits::kFileBytes) archive.fail("its cells exceed the limit on file size");
    };
    if (!archive.walk(parts[id], {[&reader](const Tag& tag) { reader.start(tag); }, on_end})) {
      archive.fail(fmt::format("the workbook is damaged: the sheet {} is lost", text::excerpt(name)));
    }
    bytes_held += grid.bytes();
    if (grid.rows() > 0) sheets.push_back(std::move(grid));
  }
  if (sheets.empty()) throw InputError(origin + " is empty");
  return sheets;
}

}  // namespace gridswarm::tables
