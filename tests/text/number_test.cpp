#include "host/text/number.hpp"

#include <gtest/gtest.h>

namespace gridswarm {
namespace {

TEST(Number, TakesPrintedForms) {
  for (const char* text : {"-1234.5", "−1,234.5", "– 1 234.5", "-1'234.50", "-1.2345E+03", "-1.2345D3",
                           "－１２３４．５", "-12345×10⁻¹", "-12345 × 10−1", "-1.2345*10^3", "-.12345e4"}) {
    EXPECT_EQ(text::parse_printed(text).value_or(text::PrintedNumber{}).value, -1234.5) << text;
  }
  for (const char* text : {"",      "-",   ".",   "1,23", "0,123", "1234,567", "1.2.3", "1e",  "1e999",      "0x10",
                           "1×104", "10²", "nan", "-inf", "5%",    "1 2",      "--1",   "1-2", "2024-01-02", "(5)"}) {
    EXPECT_FALSE(text::parse_printed(text)) << text;
  }
}

}  // namespace
}  // namespace gridswarm
