#include "host/text/text.hpp"

#include "tests/support/refusal.hpp"

namespace gridswarm {
namespace {

using namespace std::string_literals;

TEST(Text, DecodesWhatEditorsSave) {
  for (const auto& [bytes, text] : std::vector<std::pair<std::string, std::string>>{
           {"\xEF\xBB\xBFx\r\ny\rz", "x\ny\nz"},
           {"\xFF\xFEx\0\x12\x22"s, "x−"},
           {"\xFE\xFF\0x\x22\x12"s, "x−"},
           {"1\0,\0002\0"s, "1,2"},
           {"\xFF\xFE\0\0x\0\0\0"s, "x"},
           {"Z\xFCrich \x96 2", "Zürich – 2"},
           {"Zürich, Genève, Neuch\xE2tel", "Zürich, Genève, Neuchâtel"},
           {"\xC1\xEB\xEE\xEA 1", "Блок 1"},
           {"\xBB\xFA\xD7\xE9 1", "机组 1"},
           {"\x94\xAD\x93\x64\x8B\x40\x95\x5C", "発電機表"},
           {"\xB9\xDF\xC0\xFC\xB1\xE2 \xC0\xCF", "발전기 일"},
           {"```csv\na\n```\n", "\na\n"},
       }) {
    EXPECT_EQ(text::decode_text(bytes, "t"), text);
  }
}

TEST(Text, SaysThatACodePageWasGuessed) {
  std::string said;
  text::decode_text("Z\xFCrich", "t", [&said](const std::string& message) { said = message; });
  EXPECT_THAT(said, ::testing::HasSubstr("CP1252"));
}

TEST(Text, KeysIgnoreWidthAndAccents) {
  EXPECT_EQ(text::heading_key("Ｐ_ｍｉｎ（MW）"), "pmin");
  EXPECT_EQ(text::heading_key("Gen\u00E8ve"), "geneve");
  EXPECT_EQ(text::heading_key("Gene\u0300ve"), "geneve");
}

TEST(Text, RefusesWhatIsNotText) {
  EXPECT_REFUSED(text::decode_text("\xEF\xBB\xBF \r\n", "t"), "t is empty");
  EXPECT_REFUSED(text::decode_text("\xFF\xFEx\0y"s, "t"), "cut off");
  EXPECT_REFUSED(text::decode_text("\xD0\xCF\x11\xE0", "t"), ".xls");
  EXPECT_REFUSED(text::decode_text(std::string(20, '\2'), "t"), "binary");
}

}  // namespace
}  // namespace gridswarm
