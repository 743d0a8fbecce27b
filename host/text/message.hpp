// Composes the messages of errors and notices that mention settings:
//
//   throw InputError(text::compose("{} must be positive, got {}", text::setting("base_mva"), base));
//
// To add to the message of an error that was caught, use `error.message()`. Its `what()` has lost the settings.
#pragma once

#include <fmt/format.h>

#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

#include "gridswarm/error.hpp"

namespace gridswarm::text {

/// `name` is that of the field or argument in the public interface. Mention the setting that is at fault first.
Message setting(std::string_view name, std::string_view value = {});
/// A parameter of an algorithm.
Message parameter(std::string_view name);
/// The way to see the built-in "cases", "functions" or "algorithms".
Message listing(std::string_view topic);

/// `messages` has an entry for each of `arguments`: the message that it stands for, or null.
Message compose_from(fmt::string_view pattern, fmt::format_args arguments,
                     std::initializer_list<const Message*> messages);

/// What fmt is given for an argument of `compose`. It cannot format a Message, which would lose its settings.
template <class Argument>
using FormattedAs = std::conditional_t<std::is_same_v<Argument, Message>, std::string_view, const Argument&>;

/// Like fmt::format, but an argument may be a Message, which keeps its parts. The fields are `{}` and `{:spec}`.
template <class... Arguments>
Message compose(fmt::format_string<FormattedAs<Arguments>...> pattern, const Arguments&... arguments) {
  static constexpr std::string_view kStandIn;
  const auto formatted = []<class Argument>(const Argument& argument) -> const auto& {
    if constexpr (std::is_same_v<Argument, Message>) {
      return kStandIn;
    } else {
      return argument;
    }
  };
  const auto message = []<class Argument>(const Argument& argument) -> const Message* {
    if constexpr (std::is_same_v<Argument, Message>) {
      return &argument;
    } else {
      return nullptr;
    }
  };
#if FMT_VERSION >= 100000
  const fmt::string_view checked = pattern.get();
#else
  const fmt::string_view checked = pattern;
#endif
  return compose_from(checked, fmt::make_format_args(formatted(arguments)...), {message(arguments)...});
}

}  // namespace gridswarm::text
