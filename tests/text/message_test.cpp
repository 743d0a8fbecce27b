#include "host/text/message.hpp"

#include <gtest/gtest.h>

#include <functional>
#include <type_traits>

#include "gridswarm/solve.hpp"

namespace gridswarm {
namespace {

static_assert(std::is_nothrow_copy_constructible_v<InputError>);

TEST(Message, FormatsOtherArgumentsAsFmtDoes) {
  const Message message = text::compose("{{{}}} {:.2f} {} {:>3}", "a", 0.125, text::setting("backend", "cuda"), 7);
  EXPECT_EQ(message.text(), "{a} 0.12 backend=cuda   7");
  ASSERT_EQ(message.parts().size(), 3U);
  EXPECT_EQ(message.parts()[1].kind, Message::Kind::kSetting);
  EXPECT_EQ(message.parts()[1].value, "cuda");
}

TEST(Message, TakesNoTextOfAUserForASetting) {
  const Message message = text::compose("cannot read {}", "--runs {} runs");
  EXPECT_EQ(message.text(), "cannot read --runs {} runs");
  EXPECT_EQ(message.setting(), "");
}

TEST(Message, KeepsItsSettingsUnderAPrefix) {
  const InputError inner(text::compose("{} needs {}", text::parameter("F"), text::setting("weight")));
  const InputError outer("plan.json: " + inner.message());
  EXPECT_STREQ(outer.what(), R"(plan.json: parameters["F"] needs weight)");
  EXPECT_EQ(outer.setting(), "parameters");
}

TEST(Notice, ReachesFunctionsThatTakeAString) {
  std::string seen;
  const std::function<void(const std::string&)> takes_string = [&seen](const std::string& words) { seen += words; };
  for (const Execution& execution : {Execution{.on_notice = takes_string},
                                     Execution{.on_notice = [&seen](std::string_view words) { seen += words; }},
                                     Execution{.on_notice = [&seen](const auto& words) { seen += words.substr(0); }}}) {
    execution.on_notice(text::setting("shift") + ";");
  }
  EXPECT_EQ(seen, "shift;shift;shift;");
  EXPECT_FALSE(Execution{.on_notice = std::function<void(const std::string&)>()}.on_notice);
}

}  // namespace
}  // namespace gridswarm
