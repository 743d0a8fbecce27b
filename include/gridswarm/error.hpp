// The library reports every failure as one of these exceptions, and never ends the process.
#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace gridswarm {

/// The words of an error or a notice. The settings that it mentions are kept apart from its text, so that a program
/// can name them as its own users know them: the field `first_run` is `--first-run` on the command line.
class Message {
 public:
  enum class Kind {
    kText,       ///< Shown as it is. All that comes from users, such as the name of a file, is of this kind.
    kSetting,    ///< The name of a field or an argument of the C++ interface, such as "first_run".
    kParameter,  ///< The name of a parameter of an algorithm: a key of Settings::parameters.
    kListing,    ///< Points to the list of the built-in "cases", "functions" or "algorithms".
  };

  struct Part {
    Kind kind = Kind::kText;
    std::string text;
    /// For a setting, a value of it ("cuda", "100", "p_min,p_max") or a placeholder in capitals ("FILE"). May be empty.
    std::string value;
  };

  Message() = default;
  /// Plain text converts to a message.
  Message(std::string text) : Message(Part{Kind::kText, std::move(text), {}}) {}
  Message(const char* text) : Message(std::string(text)) {}
  explicit Message(Part part) {
    if (!part.text.empty()) parts_.push_back(std::move(part));
  }

  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

  /// The whole message, with the settings named as in C++.
  [[nodiscard]] std::string text() const {
    std::string all;
    for (const Part& part : parts_) {
      if (part.kind == Kind::kParameter) {
        all.append("parameters[\"").append(part.text).append("\"]");
      } else if (part.kind == Kind::kListing) {
        all.append("`gridswarm list ").append(part.text).append("`");
      } else {
        all.append(part.text).append(part.value.empty() ? "" : "=").append(part.value);
      }
    }
    return all;
  }

  /// The first setting that it mentions, or "" if there is none.
  [[nodiscard]] std::string setting() const {
    for (const Part& part : parts_) {
      if (part.kind == Kind::kSetting) return part.text;
      if (part.kind == Kind::kParameter) return "parameters";
    }
    return {};
  }

  friend Message operator+(Message first, const Message& second) {
    first.parts_.insert(first.parts_.end(), second.parts_.begin(), second.parts_.end());
    return first;
  }

 private:
  std::vector<Part> parts_;
};

/// A warning, or a decision that the library took. It is the string `message().text()`, so a function that takes a
/// string can be told of it.
class Notice : public std::string {
 public:
  /// These convert, so that `on_notice` can be called with a message or with plain text.
  Notice(Message message) : std::string(message.text()), message_(std::move(message)) {}
  Notice(std::string text) : Notice(Message(std::move(text))) {}
  Notice(const char* text) : Notice(Message(text)) {}

  [[nodiscard]] const Message& message() const { return message_; }

 private:
  Message message_;
};

/// Told of warnings, and of what the library decided. It may be empty.
using NoticeHandler = std::function<void(const Notice&)>;

/// `what()` is `message().text()`.
class Error : public std::runtime_error {
 public:
  explicit Error(const Message& message)
      : std::runtime_error(message.text()), message_(std::make_shared<const Message>(message)) {}
  explicit Error(const std::string& text) : Error(Message(text)) {}
  explicit Error(const char* text) : Error(Message(text)) {}
  // There is no move, so that an error always has its message.
  Error(const Error&) = default;
  Error& operator=(const Error&) = default;
  ~Error() override = default;

  [[nodiscard]] const Message& message() const { return *message_; }
  /// The setting that is at fault or that would cure the fault, such as "first_run"; "" if the error names none.
  [[nodiscard]] std::string setting() const { return message_->setting(); }

 private:
  std::shared_ptr<const Message> message_;  // Shared, since copying an exception must not throw.
};

/// A file, case or setting is wrong. The message names the place and the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The case is well formed, but no dispatch meets its constraints.
class InfeasibleError : public Error {
 public:
  using Error::Error;
};

/// A device, the memory or the disk failed.
class MachineError : public Error {
 public:
  using Error::Error;
};

}  // namespace gridswarm
