#include "host/report/escape.hpp"

#include <gtest/gtest.h>

namespace gridswarm {
namespace {

TEST(Escape, LetsNoControlCharacterOrBadByteIntoMarkup) {
  EXPECT_EQ(report::xml_text("a\x01\xFF\xC0\x80é<\xE2\x82"), "a \uFFFD\uFFFD\uFFFDé&lt;\uFFFD\uFFFD");
  EXPECT_EQ(report::latex_text("a--b\n\\β"), "a-{}-b \\textbackslash{}$\\beta$");
  EXPECT_EQ(report::shortened("αβγδεζηθ", 5), "αβ…ηθ");
}

}  // namespace
}  // namespace gridswarm
