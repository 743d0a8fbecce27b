// A command declares its arguments as data, and reads them back as checked values.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gridswarm::cli {

enum Status { kDone = 0, kAnswerIsNo = 1, kBadInput = 2, kMachineFailed = 3, kInterrupted = 130 };

struct Option {
  enum class Count { kOptional, kRequired, kAny };

  std::string names;  ///< "--runs", "-a,--algorithm", or a positional such as "PROBLEM". The last is its key.
  std::string value;  ///< What the help calls its value; empty for a flag or a positional.
  std::string help;
  Count count = Count::kOptional;

  [[nodiscard]] std::string key() const { return names.substr(names.rfind(',') + 1); }
  [[nodiscard]] bool is_flag() const { return value.empty() && names.starts_with('-'); }
};

using Options = std::vector<Option>;

inline Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Each getter throws InputError, naming the option, for a value of the wrong form.
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> given) : given_(std::move(given)) {}

  [[nodiscard]] bool has(const std::string& key) const { return given_.contains(key); }
  [[nodiscard]] std::vector<std::string> all(const std::string& key) const;
  /// Every value, split at commas.
  [[nodiscard]] std::vector<std::string> list(const std::string& key) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& key) const;
  [[nodiscard]] std::optional<double> number(const std::string& key) const;
  [[nodiscard]] std::optional<std::int64_t> integer(const std::string& key, std::int64_t least,
                                                    std::int64_t most) const;

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

/// A finite number. `what` names it in the error.
double parse_number(const std::string& text, const std::string& what);
/// Digits, or a whole number such as 1e5.
std::int64_t parse_integer(const std::string& text, const std::string& what, std::int64_t least, std::int64_t most);

/// Every command also takes --json.
struct Command {
  std::string name;
  std::string summary;
  std::string example;
  Options options;
  Status (*run)(const Arguments&);
};

/// The table in commands.cpp.
std::vector<Command> all_commands();

}  // namespace gridswarm::cli
