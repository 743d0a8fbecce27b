#include "host/import/units/unit_cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <string>

#include "gridswarm/error.hpp"
#include "host/text/number.hpp"
#include "host/text/text.hpp"

namespace gridswarm::imports {
namespace {

std::string simplified(std::string_view text) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kPlain = {{{"−", "-"},
                                                                                            {"–", "-"},
                                                                                            {"—", "-"},
                                                                                            {"~", "-"},
                                                                                            {"to", "-"},
                                                                                            {"and", ";"},
                                                                                            {"²", "^2"},
                                                                                            {"³", "^3"},
                                                                                            {"**", "^"},
                                                                                            {"·", "*"}}};
  std::string plain;
  while (!text.empty()) {
    const auto* pair = std::ranges::find_if(kPlain, [text](const auto& one) { return text.starts_with(one.first); });
    const std::size_t space = text::space_length(text);
    plain += pair != kPlain.end() ? pair->second : space > 0 ? " " : text.substr(0, 1);
    text.remove_prefix(pair != kPlain.end() ? pair->first.size() : std::max<std::size_t>(space, 1));
  }
  return plain;
}

std::optional<double> take_number(std::string_view& text) {
  double value = 0;
  if (text.empty() || (!text::is_digit(text[0]) && text[0] != '.')) return std::nullopt;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc()) return std::nullopt;
  text.remove_prefix(end - text.begin());
  return value;
}

/// Nothing unless the numbers come in pairs, with no bracket inside a pair and no dash between two.
std::optional<std::vector<Zone>> pairs_in(std::string_view text) {
  std::vector<double> edges;
  bool after_number = false;
  double sign = 1;
  while (!text.empty()) {
    if (const std::optional<double> edge = take_number(text)) {
      if (text.starts_with('.')) return std::nullopt;
      edges.push_back(sign * *edge);
      after_number = true;
      sign = 1;
      continue;
    }
    const char c = text[0];
    const bool inside_pair = edges.size() % 2 == 1;
    if (std::string_view(inside_pair ? " ,;-" : " ,;-[](){}|/").find(c) == std::string_view::npos) return std::nullopt;
    if (c == '-' && after_number && !inside_pair) return std::nullopt;
    if (c == '-' && !after_number) sign = -1;
    after_number = after_number && c == ' ';
    text.remove_prefix(1);
  }
  if (edges.size() % 2 == 1) return std::nullopt;
  std::vector<Zone> zones;
  for (std::size_t k = 0; k < edges.size(); k += 2) zones.push_back({edges[k], edges[k + 1]});
  return zones;
}

bool are_apart(std::vector<Zone> zones) {
  std::erase_if(zones, [](const Zone& zone) { return zone.low == zone.high; });
  std::ranges::sort(zones, {}, &Zone::low);
  for (std::size_t k = 0; k < zones.size(); ++k) {
    if (zones[k].low > zones[k].high || (k > 0 && zones[k].low < zones[k - 1].high)) return false;
  }
  return true;
}

std::string with_decimal_points(std::string text) {
  for (std::size_t k = 1; k < text.size(); ++k) {
    if (text[k] == ',' && text::is_digit(text[k - 1]) && text::is_digit(text[k + 1])) text[k] = '.';
  }
  return text;
}

}  // namespace

std::vector<Zone> parse_zones(std::string_view text, bool comma_may_be_decimal) {
  const std::string plain = simplified(text);
  const std::string pointed = with_decimal_points(plain);
  const std::optional<std::vector<Zone>> listed = pairs_in(plain);
  const std::optional<std::vector<Zone>> decimal = pointed == plain ? std::nullopt : pairs_in(pointed);
  if (!listed && !decimal)
    throw InputError(text::excerpt(text) + " is not a list of zones such as [210, 240] [350, 380]");
  if (!decimal) return *listed;
  const bool as_list = listed && are_apart(*listed);
  // "1,200" could also be a thousand and two hundred.
  bool thousands = false;
  for (std::size_t k = plain.find(','); k != std::string::npos; k = plain.find(',', k + 1)) {
    thousands = thousands || std::min(plain.find_first_not_of("0123456789", k + 1), plain.size()) == k + 4;
  }
  if (as_list ? comma_may_be_decimal : thousands) {
    throw InputError("the commas in " + text::excerpt(text) + " can be read in two ways; write zones as [210.5, 240]");
  }
  return as_list ? *listed : *decimal;
}

std::vector<PowerAndHeat> parse_corners(std::string_view text) {
  const std::string plain = simplified(text);
  const std::string pointed = with_decimal_points(plain);
  const std::optional<std::vector<Zone>> listed = pairs_in(plain);
  const std::optional<std::vector<Zone>> decimal = pointed == plain ? std::nullopt : pairs_in(pointed);
  const auto is_polygon = [](const auto& pairs) { return pairs && pairs->size() >= 3; };
  if (is_polygon(listed) == is_polygon(decimal)) {
    throw InputError(text::excerpt(text) +
                     (is_polygon(listed) ? " can be read in two ways" : " is no list of three or more corners") +
                     "; write them as [P, H] with decimal points, as in [98.8, 0] [81, 104.8] [215, 180]");
  }
  std::vector<PowerAndHeat> corners;
  for (const auto [power, heat] : is_polygon(listed) ? *listed : *decimal) corners.push_back({power, heat});
  return corners;
}

CostCurve parse_polynomial(std::string_view text) {
  std::string plain = with_decimal_points(simplified(text.substr(text.find('=') + 1)));
  std::ranges::transform(plain, plain.begin(), text::to_lower);
  std::array<std::optional<double>, 4> terms;
  std::string_view rest = plain;
  const auto take = [&rest](char c) {
    rest = text::trimmed(rest);
    const bool there = rest.starts_with(c);
    if (there) rest = text::trimmed(rest.substr(1));
    return there;
  };
  for (bool first = true; first || !rest.empty(); first = false) {
    const bool negative = take('-');
    const bool joined = negative || take('+') || first;
    const std::optional<double> factor = take_number(rest);
    const bool starred = take('*');
    std::size_t power = take('p') || take('x') ? 1 : 0;
    if (power == 1 && take('^')) power = take('2') ? 2 : take('3') ? 3 : terms.size();
    if (!joined || (power == 0 && (!factor || starred)) || power == terms.size() || terms[power]) {
      throw InputError(text::excerpt(text) + " is not a polynomial such as 225 + 8.4P + 0.0025P^2");
    }
    terms[power] = (negative ? -1 : 1) * factor.value_or(1);
  }
  return {terms[0].value_or(0), terms[1].value_or(0), terms[2].value_or(0), terms[3].value_or(0)};
}

}  // namespace gridswarm::imports
