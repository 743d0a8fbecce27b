#include "host/cli/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <sstream>

#include "gridswarm/error.hpp"

namespace gridswarm::cli {
namespace {

std::atomic<bool> interrupted = false;

void on_interrupt(int /*signal*/) {
  // `timeout` and shells may deliver one Ctrl-C twice, to the process and to its group.
  static std::atomic<std::int64_t> first_ms = 0;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (!interrupted.exchange(true)) first_ms = now_ms;
  if (now_ms - first_ms > 200) _exit(130);
}

std::size_t display_width(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0) != 0x80; });
}

/// The bytes that the first `width` characters take.
std::size_t bytes_of_width(std::string_view text, std::size_t width) {
  std::size_t end = 0;
  for (; end < text.size(); ++end) {
    if ((static_cast<unsigned char>(text[end]) & 0xC0) != 0x80 && width-- == 0) break;
  }
  return end;
}

std::size_t terminal_width() {
  constexpr std::size_t kUsualWidth = 100;
  constexpr std::size_t kLeastWidth = 40;
  std::size_t width = 0;
  if (const char* given = std::getenv("COLUMNS")) {
    const std::string_view digits = given;
    std::from_chars(digits.data(), digits.data() + digits.size(), width);
  }
  if (winsize size{}; width == 0 && ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0) width = size.ws_col;
  return width == 0 ? kUsualWidth : std::max(width, kLeastWidth);
}

std::string flag_of(std::string setting) {
  if (setting == "loss_file") return "--loss";
  if (setting == "folder") return "--out";
  if (setting == "parameters") return "--set";
  std::ranges::replace(setting, '_', '-');
  return "--" + setting;
}

}  // namespace

void print(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); }

void print_line(std::string_view text) {
  print(text);
  print("\n");
}

void print_wrapped(std::string_view text) {
  const std::size_t width = terminal_width();
  std::istringstream lines(printable(text));
  for (std::string line; std::getline(lines, line);) {
    std::string_view rest = line;
    for (std::size_t end = bytes_of_width(rest, width); end < rest.size(); end = bytes_of_width(rest, width)) {
      const std::size_t space = rest.rfind(' ', end);
      print_line(rest.substr(0, std::min(space, end)));
      rest.remove_prefix(space == std::string_view::npos ? end : space + 1);
    }
    print_line(rest);
  }
}

void finish_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw MachineError("cannot write to standard output");
}

void save_then_print(const std::function<void()>& save, const std::function<void()>& print_result) {
  try {
    save();
  } catch (const Error&) {
    std::signal(SIGPIPE, SIG_IGN);  // The error must still be reported.
    print_result();
    throw;
  }
  print_result();
}

namespace {

/// In quotes if a shell would split or expand it, so that a cure can be typed as it is printed.
std::string shell_word(const std::string& value) {
  if (value.find_first_of(" \t\"'`$&|;<>()[]{}*?!#~\\") == std::string::npos) return value;
  std::string quoted = "'";
  for (const char c : value) quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return quoted + "'";
}

}  // namespace

std::string with_flags(const Message& message) {
  std::string all;
  for (const Message::Part& part : message.parts()) {
    if (part.kind == Message::Kind::kSetting) {
      all += flag_of(part.text) + (part.value.empty() ? "" : " " + shell_word(part.value));
    } else if (part.kind == Message::Kind::kParameter) {
      all += "--set " + part.text;
    } else if (part.kind == Message::Kind::kListing) {
      all += "`gridswarm list " + part.text + "`";
    } else {
      all += part.text;
    }
  }
  return all;
}

void notice(const Notice& notice) {
  // Under `2>&1 | head`, a notice that nobody reads must not end the work before its files are written.
  const auto handler = std::signal(SIGPIPE, SIG_IGN);
  std::fprintf(stderr, "gridswarm: %s\n", printable(with_flags(notice.message())).c_str());
  std::signal(SIGPIPE, handler);
}

void notices(const std::vector<Notice>& all) { std::ranges::for_each(all, notice); }

std::string printable(std::string_view text) {
  std::string safe(text);
  std::ranges::replace_if(safe, [](unsigned char byte) { return (byte < 0x20 && byte != '\n') || byte == 0x7F; }, '?');
  return safe;
}

const std::atomic<bool>& catch_interrupts() {
  std::signal(SIGINT, on_interrupt);
  return interrupted;
}

void release_interrupts() { std::signal(SIGINT, SIG_DFL); }

TerminalTable::TerminalTable(std::vector<std::string> headings) {
  for (std::string& heading : headings) {
    right_aligned_.push_back(heading.starts_with('>'));
    if (right_aligned_.back()) heading.erase(0, 1);
  }
  rows_.push_back(std::move(headings));
}

void TerminalTable::add(std::vector<std::string> cells) {
  cells.resize(right_aligned_.size());
  for (std::string& cell : cells) {
    cell = printable(cell);
    std::ranges::replace(cell, '\n', ' ');
  }
  rows_.push_back(std::move(cells));
}

std::vector<std::size_t> TerminalTable::column_widths() const {
  std::vector<std::size_t> widths(right_aligned_.size());
  for (std::size_t column = 0; column < widths.size(); ++column) {
    for (std::size_t row = 1; row < rows_.size(); ++row) {
      widths[column] = std::max(widths[column], display_width(rows_[row][column]));
    }
    if (widths[column] > 0) widths[column] = std::max(widths[column], display_width(rows_[0][column]));
  }
  return widths;
}

void TerminalTable::print() const { print_columns(column_widths()); }

void TerminalTable::print_in_blocks(std::size_t keys) const {
  constexpr std::size_t kGap = 2;
  const std::size_t room = terminal_width() + kGap;
  const std::vector<std::size_t> widths = column_widths();
  const auto taken_by = [](std::size_t width) { return width == 0 ? 0 : width + kGap; };
  std::size_t total = 0;
  for (const std::size_t width : widths) total += taken_by(width);
  if (total <= room) {
    print_columns(widths);
    return;
  }
  for (std::size_t next = keys; next < widths.size();) {
    std::vector<std::size_t> block(widths.size());
    std::size_t left = room;
    for (std::size_t key = 0; key < keys; ++key) {
      block[key] = std::min(widths[key], room / 3);
      left -= taken_by(block[key]);
    }
    const std::size_t widest = left - kGap;
    if (next > keys) print_line();
    for (; next < widths.size() && taken_by(std::min(widths[next], widest)) <= left; ++next) {
      block[next] = std::min(widths[next], widest);
      left -= taken_by(block[next]);
    }
    print_columns(block);
  }
}

void TerminalTable::print_columns(const std::vector<std::size_t>& widths) const {
  for (const auto& row : rows_) {
    std::string line;
    for (std::size_t column = 0; column < widths.size(); ++column) {
      if (widths[column] == 0) continue;
      std::string cell = row[column];
      if (display_width(cell) > widths[column]) cell = cell.substr(0, bytes_of_width(cell, widths[column] - 1)) + "…";
      const std::string padding(widths[column] - display_width(cell), ' ');
      line += right_aligned_[column] ? padding + cell : cell + padding;
      line += "  ";
    }
    line.erase(line.find_last_not_of(' ') + 1);
    if (!line.empty()) print_line(line);
  }
}

ProgressBar::ProgressBar(std::string label) : label_(std::move(label)) {}

ProgressBar::~ProgressBar() {
  if (drawn_) std::fputs("\r\033[K", stderr);
}

void ProgressBar::update(double share) {
  if (isatty(STDERR_FILENO) == 0) return;
  constexpr int kWidth = 30;
  share = std::clamp(share, 0.0, 1.0);
  const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  const std::string left = share > 0.01 ? fmt::format(", {:.0f} s left", elapsed * (1 - share) / share) : "";
  const std::string filled(static_cast<std::size_t>(share * kWidth), '#');
  std::fputs(fmt::format("\r{} [{:.<{}}] {:3.0f}%{}\033[K", label_, filled, kWidth, 100 * share, left).c_str(), stderr);
  drawn_ = true;
}

}  // namespace gridswarm::cli
