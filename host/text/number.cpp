#include "host/text/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "host/text/text.hpp"

namespace gridswarm::text {
namespace {

constexpr std::size_t kLongestNumber = 400;

/// Lower-case ASCII for the characters that a number may hold, with '^' before a superscript. Others become '?'.
std::string in_ascii(std::string_view text) {
  static constexpr std::string_view kWide = "−–—‐‑‒－＋．，’×０１２３４５６７８９⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹";
  static constexpr std::string_view kNarrow = "-------+.,'x0123456789-+0123456789";
  constexpr std::size_t kFirstSuperscript = 22;
  const auto starts_character = [](char c) { return (static_cast<unsigned char>(c) & 0xC0) != 0x80; };
  std::string ascii;
  while (!text.empty()) {
    std::size_t length = 1;
    while (length < text.size() && !starts_character(text[length])) ++length;
    if (length == 1) {
      ascii += to_lower(text[0]);
    } else if (space_length(text) > 0) {
      ascii += ' ';
    } else if (const std::size_t at = kWide.find(text.substr(0, length)); at != std::string_view::npos) {
      const std::size_t index = std::ranges::count_if(kWide.substr(0, at), starts_character);
      if (index >= kFirstSuperscript && ascii.find('^') == std::string::npos) ascii += '^';
      ascii += kNarrow[index];
    } else {
      ascii += '?';
    }
    text.remove_prefix(length);
  }
  return ascii;
}

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, std::ranges::find_if_not(text, is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

/// Appends the digits before the decimal mark. False if they are grouped, but not in threes.
bool take_whole_part(std::string_view& text, char mark, std::string& plain) {
  const std::string_view first = take_digits(text);
  plain += first;
  const char separator = text.empty() ? mark : text[0];
  const auto group_follows = [&] { return text.size() > 1 && text[0] == separator && is_digit(text[1]); };
  if (separator == mark || std::string_view(".,' ").find(separator) == std::string_view::npos) return true;
  if (!group_follows()) return true;
  if (first.empty() || first.size() > 3 || first[0] == '0') return false;
  while (group_follows()) {
    text.remove_prefix(1);
    const std::string_view group = take_digits(text);
    if (group.size() != 3) return false;
    plain += group;
  }
  return text.empty() || text[0] == mark;
}

/// All that follows the digits must be an exponent: "e-4", Fortran's "d-4" or "x 10^-4".
std::optional<int> exponent_of(std::string_view text) {
  if (text.empty()) return 0;
  std::string packed(text);
  std::erase_if(packed, [](char c) { return c == ' ' || c == '{' || c == '}'; });
  const bool lettered = text[0] == 'e' || text[0] == 'd';
  text = std::string_view(packed).substr(lettered ? 1 : 0);
  // Without its caret, "x104" may be a power whose superscript was lost, or not; "x10-4" can only be one.
  if (!lettered && !take(text, "x10^") && !take(text, "*10^") && !(take(text, "x10") && text.starts_with('-'))) {
    return std::nullopt;
  }
  const bool negative = take(text, "-");
  if (!negative) take(text, "+");
  const std::string_view digits = take_digits(text);
  if (digits.empty() || digits.size() > 4 || !text.empty()) return std::nullopt;
  int exponent = 0;
  std::from_chars(digits.begin(), digits.end(), exponent);
  return negative ? -exponent : exponent;
}

std::string unsigned_word(std::string_view text) {
  std::string word = in_ascii(trimmed(text).substr(0, kLongestNumber));
  if (word.starts_with('-') || word.starts_with('+')) word.erase(0, 1);
  return word;
}

bool is_infinity(std::string_view text) { return is_among(unsigned_word(text), "inf infinity") || text.ends_with("∞"); }

bool is_spreadsheet_error(std::string_view text) {
  return text.starts_with("#####") || is_among(text, "#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL!");
}

}  // namespace

std::optional<PrintedNumber> parse_printed(std::string_view text, char mark) {
  text = trimmed(text);
  if (text.empty() || text.size() > kLongestNumber || is_letter(text[0])) return std::nullopt;
  PrintedNumber number;
  const char* end = std::from_chars(text.begin(), text.end(), number.value, std::chars_format::fixed).ptr;
  if (end == text.end() && is_digit(text.back()) && text.size() < 40) {
    const std::size_t point = text.find('.');
    if (point != std::string_view::npos) number.decimals = static_cast<int>(text.size() - point - 1);
    if (point == std::string_view::npos || mark == '.') return number;
  }
  const std::string ascii = in_ascii(text);
  text = ascii;
  std::string plain = take(text, "-") ? "-" : "";
  if (!plain.empty() || take(text, "+")) take(text, " ");
  if (!take_whole_part(text, mark, plain)) return std::nullopt;
  const std::string_view fraction = take(text, {&mark, 1}) ? take_digits(text) : "";
  const std::optional<int> exponent = exponent_of(text);
  if (!exponent) return std::nullopt;
  plain.append(".").append(fraction).append("e").append(std::to_string(*exponent));
  if (std::from_chars(plain.data(), plain.data() + plain.size(), number.value).ec != std::errc()) return std::nullopt;
  number.decimals = std::max(0, static_cast<int>(fraction.size()) - *exponent);
  return number;
}

bool is_number(std::string_view text) { return parse_printed(text, '.') || parse_printed(text, ','); }

bool is_meant_as_number(std::string_view text) {
  return !text.empty() &&
         (is_number(text) || unsigned_word(text) == "nan" || is_infinity(text) || is_spreadsheet_error(text));
}

bool is_placeholder(std::string_view text) {
  return text.empty() || (!is_digit(text.back()) && is_among(unsigned_word(text), " - -- n/a na none nil null []"));
}

std::string why_not_a_number(std::string_view text) {
  text = trimmed(text);
  if (text.empty()) return "the cell is empty, but a number is needed";
  const std::string shown = excerpt(text);
  if (unsigned_word(text) == "nan") return "NaN is not a number that can be used";
  if (is_infinity(text)) return shown + " is infinite, but a finite number is needed";
  if (is_spreadsheet_error(text)) return shown + " is a spreadsheet's error, not a number";
  double ignored = 0;
  if (const auto [end, error] = std::from_chars(text.begin(), text.end(), ignored);
      end == text.end() && error == std::errc::result_out_of_range) {
    return shown + " is beyond the range of numbers";
  }
  const bool bracketed = text.starts_with('(') && text.ends_with(')') && is_number(text.substr(1, text.size() - 2));
  if (bracketed || (text.ends_with('-') && is_number(text.substr(0, text.size() - 1)))) {
    return shown + " is not a number; write a negative one with a minus sign in front";
  }
  return shown + " is not a number";
}

}  // namespace gridswarm::text
