// Numbers as people print them, in any locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gridswarm::text {

struct PrintedNumber {
  double value = 0;
  int decimals = 0;  ///< The decimal places that were printed: 2 for 1.50 and for 15e-2.
};

/// A finite number whose decimal mark is `mark`, a point or a comma; the other may separate thousands, as may a
/// space or an apostrophe. Takes typographic minus signs, full-width digits and exponents such as "×10⁻⁴".
std::optional<PrintedNumber> parse_printed(std::string_view text, char mark = '.');

/// Whether the text is a number with either decimal mark.
bool is_number(std::string_view text);
/// Whether it is meant as one: NaN, infinities and spreadsheets' errors too.
bool is_meant_as_number(std::string_view text);
/// Whether it says that there is no value: nothing, a dash, "n/a" or "none".
bool is_placeholder(std::string_view text);
/// The cause for a message about text that is not a finite number.
std::string why_not_a_number(std::string_view text);

}  // namespace gridswarm::text
