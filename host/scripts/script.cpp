// Cuts a data file into statements, and applies each or marks what it would have changed.
#include "host/scripts/script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "gridswarm/error.hpp"
#include "host/limits/limits.hpp"
#include "host/scripts/expression.hpp"
#include "host/text/text.hpp"

namespace gridswarm::scripts {
namespace {

[[noreturn]] void fail_at(std::size_t line, const std::string& cause) {
  throw InputError(fmt::format("line {}: {}", line, cause));
}

struct Statement {
  std::string text;  ///< Without comments, and with each string emptied.
  std::size_t line = 0;
  std::size_t equals = std::string::npos;
  std::vector<std::string> comments;
};

class Scanner {
 public:
  Scanner(std::string_view text, bool python) : text_(text), python_(python) {}

  /// False at the end of the file.
  bool next(Statement& statement) {
    statement = {};
    std::string& out = statement.text;
    int depth = 0;
    std::size_t first_row = 0;
    while (!text_.empty()) {
      const char c = text_[0];
      if (c == '#' || (c == '%' && !python_)) {
        const std::string_view comment = take_comment(out, depth);
        if (first_row != 0) continue;
        if (statement.comments.size() == 4) statement.comments.erase(statement.comments.begin());
        statement.comments.emplace_back(comment.substr(0, 1000));
      } else if (text_.starts_with("...") || (python_ && text_.starts_with("\\\n"))) {
        take_line();
        if (!out.empty()) out += Expression::kContinued;
        if (!text_.empty()) take_line_end();
      } else if (depth == 0 && (c == '\n' || c == ';' || (c == ',' && !python_))) {
        c == '\n' ? take_line_end() : text_.remove_prefix(1);
        if (!out.empty()) return true;
      } else if (c == '\n') {
        take_line_end();
        out += c;
      } else if (const std::size_t space = text::space_length(text_)) {
        text_.remove_prefix(space);
        if (!out.empty()) out += ' ';
      } else {
        if (out.empty()) statement.line = line_;
        if (depth > 0 && text::is_digit(c)) first_row = line_;
        take_symbol(statement, depth);
      }
    }
    if (depth > 0) fail_at(statement.line, "a bracket is never closed; was the file cut off?");
    return !out.empty();
  }

 private:
  std::string_view take_line() {
    const std::string_view line = text_.substr(0, text_.find('\n'));
    text_.remove_prefix(line.size());
    return line;
  }

  void take_line_end() {
    text_.remove_prefix(1);
    line_start_ = text_;
    ++line_;
  }

  /// "%{" and "%}", each alone on its line, enclose a comment.
  std::string_view take_comment(std::string& out, int depth) {
    const bool alone = text::trimmed(line_start_.substr(0, line_start_.size() - text_.size())).empty();
    const std::string_view comment = take_line();
    for (int open = alone && text::trimmed(comment) == "%{" ? 1 : 0; open > 0 && !text_.empty();) {
      take_line_end();
      if (depth > 0) out += '\n';
      const std::string_view line = text::trimmed(take_line());
      open += line == "%{" ? 1 : line == "%}" ? -1 : 0;
    }
    return comment.substr(1);
  }

  void take_symbol(Statement& statement, int& depth) {
    std::string& out = statement.text;
    const char c = text_[0];
    const char last = out.empty() ? ' ' : out.back();
    const bool after_value =
        text::is_letter(last) || text::is_digit(last) || std::string_view(")]}.'_").find(last) != kNowhere;
    if (c == '"' || (c == '\'' && (python_ || !after_value))) return take_string(out);
    if (text_.starts_with("−") || text_.starts_with("–")) {
      text_.remove_prefix(std::string_view("−").size());
      out += '-';
      return;
    }
    if (c == '(' || c == '[' || c == '{') ++depth;
    if (c == ')' || c == ']' || c == '}') --depth;
    if (depth < 0) fail_at(line_, "a bracket is closed that was never opened");
    if (depth > limits::kNesting) {
      fail_at(line_, fmt::format("brackets are nested deeper than the limit of {}", limits::kNesting));
    }
    const bool compares = text_.starts_with("==") || std::string_view("=<>~!").find(last) != kNowhere;
    if (c == '=' && depth == 0 && !compares && statement.equals == kNowhere) statement.equals = out.size();
    out += c;
    text_.remove_prefix(1);
  }

  void take_string(std::string& out) {
    const std::string_view quote = text_.substr(0, python_ && text_.starts_with(R"(""")") ? 3 : 1);
    text_.remove_prefix(quote.size());
    while (!text_.starts_with(quote) || (quote == "'" && text_.starts_with("''"))) {
      if (text_.empty() || (text_[0] == '\n' && quote.size() == 1)) fail_at(line_, "a quotation mark is never closed");
      text_[0] == '\n' ? take_line_end() : text_.remove_prefix(quote == "'" && text_.starts_with("''") ? 2 : 1);
    }
    text_.remove_prefix(quote.size());
    out += "\"\"";
  }

  static constexpr std::size_t kNowhere = std::string_view::npos;
  std::string_view text_;
  bool python_;
  std::string_view line_start_ = text_;
  std::size_t line_ = 1;
};

std::vector<std::string> names_in(std::string_view text) {
  std::vector<std::string> names;
  while (!text.empty()) {
    const std::size_t length = std::max<std::size_t>(name_length(text), 1);
    if (text::is_letter(text[0]) || text[0] == '~') names.emplace_back(text.substr(0, length));
    text.remove_prefix(length);
  }
  return names;
}

/// The column numbers that MATPOWER's idx_ functions return, in the order in which they return them.
struct Columns {
  std::string_view function;
  std::string_view names;
  std::vector<double> numbers;
};

const std::array<Columns, 3> kColumns = {{
    {"idx_bus",
     "PQ PV REF NONE BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
     {1, 2, 3, 4, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}},
    {"idx_gen", "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN", {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}},
    {"idx_cost", "PW_LINEAR POLYNOMIAL MODEL STARTUP SHUTDOWN NCOST COST", {1, 2, 1, 2, 3, 4, 5}},
}};

class Interpreter {
 public:
  Interpreter(bool python, std::size_t budget) : python_(python), budget_(budget) {}

  /// False once nothing more would be run.
  bool run(const Statement& statement) {
    const std::string_view text = statement.text;
    const std::string_view word = text.substr(0, name_length(text));
    const bool first = !std::exchange(begun_, true);
    if (word == "function") {
      const std::vector<std::string> names = names_in(text.substr(0, statement.equals));
      if (first && statement.equals != std::string::npos && names.size() == 2) script_.result = names[1];
      return first || script_.variables.empty();
    }
    if (word == "return" && mode() == Mode::kRun) return false;
    if (steer(word, statement) || mode() == Mode::kSkip) return true;
    if (statement.equals != std::string::npos) {
      assignment(word, statement);
    } else if (text.starts_with('[') && first) {
      assignment("matrix", {"matrix=" + statement.text, statement.line, 6, statement.comments});
    } else {
      command(word, statement);
    }
    return true;
  }

  Script finish() { return std::move(script_); }

 private:
  enum class Mode { kRun, kSkip, kUnknown };
  struct Block {
    Mode mode;
    Mode otherwise;
  };

  [[nodiscard]] Mode mode() const { return blocks_.empty() ? Mode::kRun : blocks_.back().mode; }

  Expression expression(std::string_view text, std::size_t line) {
    return {text, line, script_.variables, python_, budget_};
  }

  /// An `if` on a plain number is followed. What any other block assigns is unknown.
  bool steer(std::string_view word, const Statement& statement) {
    const std::string_view rest = std::string_view(statement.text).substr(word.size());
    if (text::is_among(word, "end endif endfor endwhile endswitch endfunction")) {
      if (!blocks_.empty()) blocks_.pop_back();
      return true;
    }
    if (text::is_among(word, "else elseif") && !blocks_.empty()) {
      Block& block = blocks_.back();
      if (word == "elseif" && block.otherwise == Mode::kRun) block.otherwise = Mode::kUnknown;
      block.mode = block.otherwise;
    } else if (text::is_among(word, "if for parfor while switch try")) {
      const Mode inner = mode() == Mode::kSkip ? Mode::kSkip : Mode::kUnknown;
      Block block{inner, inner};
      const auto flag = script_.variables.find(text::trimmed(rest));
      if (word == "if" && mode() == Mode::kRun && flag != script_.variables.end() && flag->second.problem.empty() &&
          flag->second.matrix.values.size() == 1) {
        block = flag->second.matrix.values[0] != 0 ? Block{Mode::kRun, Mode::kSkip} : Block{Mode::kSkip, Mode::kRun};
      }
      blocks_.push_back(block);
    } else if (!text::is_among(word, "case otherwise catch")) {
      return false;
    }
    // A statement may follow its condition on the same line, with no comma to show where it starts.
    if (statement.equals != std::string::npos && mode() != Mode::kSkip) {
      const std::vector<std::string> names = names_in(word == "for" ? rest.substr(0, rest.rfind('=')) : rest);
      for (const std::string& name : names) spoil(name, cannot_apply(statement));
    }
    if (rest.ends_with(" end") && !blocks_.empty()) blocks_.pop_back();
    return true;
  }

  static std::string cannot_apply(const Statement& statement) {
    return fmt::format("line {}: cannot apply the statement {}", statement.line, text::excerpt(statement.text));
  }

  void spoil(const std::string& name, const std::string& problem) {
    Variables& variables = script_.variables;
    variables[name] = {{}, 0, {}, problem};
    for (auto field = variables.lower_bound(name + "."); field != variables.lower_bound(name + "/"); ++field) {
      if (field->second.problem.empty()) field->second = {{}, 0, {}, problem};
    }
  }

  void define(const std::vector<std::string>& names, const Columns& columns) {
    for (std::size_t k = 0; k < std::min(names.size(), columns.numbers.size()); ++k) {
      script_.variables[names[k]] = {{1, 1, {columns.numbers[k]}, {}}};
    }
  }

  /// A call cannot change this file's variables, but a script, `load` or `eval` can.
  void command(std::string_view word, const Statement& statement) {
    const bool is_call = text::trimmed(std::string_view(statement.text).substr(word.size())).starts_with('(');
    if (word == "define_constants") {
      for (const Columns& columns : kColumns) define(names_in(columns.names), columns);
    } else if (python_) {
      if (is_call && word.find('.') != std::string_view::npos) {
        spoil(std::string(word.substr(0, word.find('.'))), cannot_apply(statement));
      }
    } else if (word == "clear" && !script_.variables.empty()) {
      const std::vector<std::string> names = names_in(std::string_view(statement.text).substr(word.size()));
      if (is_call || names.empty() || names[0] == "all") throw InputError(cannot_apply(statement));
      for (const std::string& name : names) spoil(name, cannot_apply(statement));
    } else if (text::is_among(word, "eval evalc evalin assignin load run source") ||
               !((is_call && !word.empty() && text::trimmed(statement.text).ends_with(')')) ||
                 (script_.variables.contains(word) && word == text::trimmed(statement.text)) ||
                 text::is_among(
                     word, "clc clear close format global tic toc figure hold grid warning disp break continue"))) {
      throw InputError(cannot_apply(statement));
    }
  }

  void assignment(std::string_view word, const Statement& statement) {
    const std::string_view text = statement.text;
    const std::string_view left = text.substr(0, statement.equals);
    const std::string_view right = text.substr(statement.equals + 1);
    const std::string_view subscript = text::trimmed(left.substr(word.size()));
    if (word.empty() || subscript.starts_with(',')) {
      const std::vector<std::string> names = names_in(left);
      for (const std::string& name : names) spoil(name, cannot_apply(statement));
      const auto* columns = std::ranges::find(kColumns, text::trimmed(right), &Columns::function);
      if (columns != kColumns.end() && mode() == Mode::kRun) define(names, *columns);
      return;
    }
    const std::string name(word);
    const auto known = script_.variables.find(name);
    const bool bracketed =
        right.find('[') != std::string_view::npos ||
        (known != script_.variables.end() && (known->second.bracketed || !known->second.matrix.lines.empty()));
    try {
      if (mode() == Mode::kUnknown) throw InputError(cannot_apply(statement) + " inside a loop or a condition");
      if (!subscript.empty() && (known == script_.variables.end() || !subscript.starts_with('('))) {
        throw InputError(cannot_apply(statement));
      }
      Matrix value = expression(right, statement.line).evaluate();
      if (subscript.empty()) {
        spoil(name, cannot_apply(statement));
        script_.variables[name] = {std::move(value), statement.line, statement.comments, {}};
      } else if (known->second.problem.empty()) {
        expression(subscript, statement.line).assign(known->second.matrix, value);
      }
    } catch (const InputError& error) {
      spoil(name, error.what());
      script_.variables[name].bracketed = bracketed;
    }
  }

  bool python_;
  std::size_t budget_;
  bool begun_ = false;
  std::vector<Block> blocks_;
  Script script_;
};

}  // namespace

const Matrix& Variable::value() const {
  if (!problem.empty()) throw InputError(problem);
  return matrix;
}

bool looks_like_script(std::string_view text) {
  for (bool first = true; !text.empty();) {
    const std::string_view whole = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(whole.size() + 1, text.size()));
    const std::string_view line = text::trimmed(whole);
    if (line.empty() || line[0] == '%' || line[0] == '#') continue;
    const std::string_view word = line.substr(0, name_length(line));
    const std::string_view rest = text::trimmed(line.substr(word.size()));
    const bool assigns = !word.empty() && rest.starts_with('=') && rest.find('[') != std::string_view::npos;
    const bool bare = first && line[0] == '[' && (line.size() == 1 || !text::is_letter(line[1]));
    if (assigns || bare || (word == "function" && rest.find('=') != std::string_view::npos)) return true;
    first = false;
  }
  return false;
}

Script run_script(std::string_view text) {
  const std::string_view body = text::trimmed(text);
  const bool list_of_lists = body.starts_with('[') && text::trimmed(body.substr(1)).starts_with('[');
  const bool python = list_of_lists || text.find("array(") != std::string_view::npos || text.starts_with("import ") ||
                      text.find("\nimport ") != std::string_view::npos;
  Scanner scanner(text, python);
  Interpreter interpreter(python, limits::kScriptNumbers + 4 * text.size());
  Statement statement;
  for (std::size_t count = 1; scanner.next(statement) && interpreter.run(statement); ++count) {
    if (count == limits::kStatements)
      fail_at(statement.line, fmt::format("more than the limit of {} statements", count));
  }
  return interpreter.finish();
}

}  // namespace gridswarm::scripts
