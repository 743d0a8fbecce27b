#include "host/text/message.hpp"

#include <utility>

namespace gridswarm::text {

Message setting(std::string_view name, std::string_view value) {
  return Message(Message::Part{Message::Kind::kSetting, std::string(name), std::string(value)});
}

Message parameter(std::string_view name) {
  return Message(Message::Part{Message::Kind::kParameter, std::string(name)});
}

Message listing(std::string_view topic) { return Message(Message::Part{Message::Kind::kListing, std::string(topic)}); }

Message compose_from(fmt::string_view pattern, fmt::format_args arguments,
                     std::initializer_list<const Message*> messages) {
  Message whole;
  std::string plain;  // The text since the last message.
  std::size_t index = 0;
  for (std::string_view rest(pattern.data(), pattern.size()); !rest.empty();) {
    if (rest.starts_with("{{") || rest.starts_with("}}")) {
      plain += rest[0];
      rest.remove_prefix(2);
    } else if (rest[0] != '{') {
      plain += rest[0];
      rest.remove_prefix(1);
    } else {
      const std::string_view field = rest.substr(0, rest.find('}') + 1);
      if (index < messages.size() && messages.begin()[index] != nullptr) {
        whole = std::move(whole) + std::exchange(plain, {}) + *messages.begin()[index];
      } else {
        plain += fmt::vformat(fmt::format("{{{}{}", index, field.substr(1)), arguments);
      }
      ++index;
      rest.remove_prefix(field.size());
    }
  }
  return std::move(whole) + std::move(plain);
}

}  // namespace gridswarm::text
