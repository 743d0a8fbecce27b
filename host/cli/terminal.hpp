// Results go to standard output; notices and progress go to standard error.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "gridswarm/error.hpp"
#include "gridswarm/solve.hpp"

namespace gridswarm::cli {

void print(std::string_view text);
void print_line(std::string_view text = {});
/// Users' text too, broken at spaces into lines that fit the terminal.
void print_wrapped(std::string_view text);
/// All periods of a day in quarter-hours, but only the first of a longer horizon.
constexpr std::size_t periods_to_print(std::size_t periods) { return periods <= 100 ? periods : 24; }
/// Throws MachineError if standard output could not be written.
void finish_output();
void notice(const Notice& notice);
void notices(const std::vector<Notice>& all);

/// Saves first, because a reader such as `head` ends the process when it closes the pipe. If saving fails, the result
/// is printed all the same, and the error is thrown afterwards.
void save_then_print(const std::function<void()>& save, const std::function<void()>& print_result);

/// The message with its settings spelt as options of the command.
std::string with_flags(const Message& message);

/// Users' text without the control characters that would drive a terminal.
std::string printable(std::string_view text);

/// From the first call on, Ctrl-C sets the returned flag; a second Ctrl-C ends the process.
const std::atomic<bool>& catch_interrupts();
/// Ctrl-C ends the process at once again.
void release_interrupts();

class TerminalTable {
 public:
  /// A heading that starts with '>' aligns its column to the right.
  explicit TerminalTable(std::vector<std::string> headings);
  void add(std::vector<std::string> cells);
  /// Leaves out the columns that are empty in every row.
  void print() const;
  /// The same, in as many blocks of columns as the terminal needs. Each repeats the first `keys` columns.
  void print_in_blocks(std::size_t keys) const;
  [[nodiscard]] bool empty() const { return rows_.size() == 1; }

 private:
  [[nodiscard]] std::vector<std::size_t> column_widths() const;
  /// Leaves out a column whose width is 0, and shortens a cell that is too wide.
  void print_columns(const std::vector<std::size_t>& widths) const;

  std::vector<bool> right_aligned_;
  std::vector<std::vector<std::string>> rows_;
};

/// Drawn only on a terminal, and erased when it goes out of scope.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void update(double share);

 private:
  std::string label_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool drawn_ = false;
};

/// Returns `search(execution)`, which Ctrl-C may stop and a progress bar follows.
template <class Search>
auto with_progress(std::string label, Execution execution, const Search& search) {
  ProgressBar bar(std::move(label));
  execution.on_progress = [&bar](double share) { bar.update(share); };
  execution.interrupt = &catch_interrupts();
  return search(execution);
}

}  // namespace gridswarm::cli
