#include "host/report/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "host/report/escape.hpp"

namespace gridswarm::report {
namespace {

constexpr Pen kGridPen = {"#e3e3e3", 0.6};
constexpr double kTickLength = 3.5;
constexpr double kBaseline = 0.35 * kFontSize;

std::string pixels(double value) { return fmt::format("{}", std::round(value * 10) / 10); }

/// Leaves out the inner points of a level stretch, which is most of a converged curve.
std::string points_text(std::span<const Point> points) {
  const auto level = [points](std::size_t i) { return std::round(points[i].y * 10); };
  std::string text;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i > 0 && i + 1 < points.size() && level(i) == level(i - 1) && level(i) == level(i + 1)) continue;
    text += (i == 0 ? "" : " ") + pixels(points[i].x) + ',' + pixels(points[i].y);
  }
  return text;
}

std::string stroke(const Pen& pen) {
  return fmt::format(R"(stroke="{}" stroke-width="{}"{})", pen.colour, pen.width,
                     pen.dashes.empty() ? "" : fmt::format(R"( stroke-dasharray="{}")", pen.dashes));
}

const char* anchor_name(Anchor anchor) {
  return anchor == Anchor::kStart ? "start" : anchor == Anchor::kMiddle ? "middle" : "end";
}

}  // namespace

void Svg::line(Point from, Point to, const Pen& pen) {
  body_ += fmt::format("<path d=\"M{}\" {}/>\n", points_text(std::array{from, to}), stroke(pen));
}

void Svg::path(std::span<const Point> points, const Pen& pen) {
  if (points.empty()) return;
  body_ += fmt::format("<polyline points=\"{}\" fill=\"none\" {}/>\n", points_text(points), stroke(pen));
}

void Svg::area(std::span<const Point> outline, std::string_view colour, double opacity) {
  if (outline.empty()) return;
  body_ +=
      fmt::format("<polygon points=\"{}\" fill=\"{}\" fill-opacity=\"{}\"/>\n", points_text(outline), colour, opacity);
}

void Svg::box(Point corner, Point opposite, std::string_view fill, std::string_view outline) {
  body_ += fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"{}\"{}/>\n",
                       pixels(std::min(corner.x, opposite.x)), pixels(std::min(corner.y, opposite.y)),
                       pixels(std::abs(opposite.x - corner.x)), pixels(std::abs(opposite.y - corner.y)), fill,
                       outline == "none" ? "" : " " + stroke({outline}));
}

void Svg::marker(Point centre, std::size_t shape, std::string_view colour, double radius, bool hollow) {
  static const std::array<std::vector<Point>, 6> kOutlines = {{{},
                                                               {{-.9, -.9}, {.9, -.9}, {.9, .9}, {-.9, .9}},
                                                               {{0, -1.25}, {1.15, .85}, {-1.15, .85}},
                                                               {{0, -1.3}, {1.1, 0}, {0, 1.3}, {-1.1, 0}},
                                                               {{0, 1.25}, {1.15, -.85}, {-1.15, -.85}},
                                                               {{1.25, 0}, {-.85, 1.15}, {-.85, -1.15}}}};
  const std::string paint = hollow ? "fill=\"#fff\" " + stroke({colour}) : fmt::format("fill=\"{}\"", colour);
  std::vector<Point> outline = kOutlines[shape % kOutlines.size()];
  for (Point& point : outline) point = {centre.x + radius * point.x, centre.y + radius * point.y};
  body_ += outline.empty() ? fmt::format("<circle cx=\"{}\" cy=\"{}\" r=\"{}\" {}/>\n", pixels(centre.x),
                                         pixels(centre.y), pixels(radius), paint)
                           : fmt::format("<polygon points=\"{}\" {}/>\n", points_text(outline), paint);
}

void Svg::text(Point place, std::string_view words, Anchor anchor, std::string_view exponent) {
  const std::string raised =
      exponent.empty() ? "" : fmt::format(R"(<tspan dy="-4" font-size="8">{}</tspan>)", exponent);
  body_ += fmt::format("<text x=\"{}\" y=\"{}\" text-anchor=\"{}\">{}{}</text>\n", pixels(place.x),
                       pixels(place.y + kBaseline), anchor_name(anchor), xml_text(words), raised);
}

void Svg::upright_text(Point place, std::string_view words, Anchor anchor) {
  body_ += fmt::format("<text transform=\"translate({},{}) rotate(-90)\" text-anchor=\"{}\">{}</text>\n",
                       pixels(place.x + kBaseline), pixels(place.y), anchor_name(anchor), xml_text(words));
}

void Svg::append_below(const Svg& other) {
  body_ += fmt::format("<g transform=\"translate(0,{})\">\n{}</g>\n", pixels(height_), other.body_);
  width_ = std::max(width_, other.width_);
  height_ += other.height_;
}

std::string Svg::document(std::string_view title) const {
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" role=\"img\" "
      "font-family=\"Helvetica,Arial,sans-serif\" font-size=\"{2}\" stroke-linejoin=\"round\">\n<title>{3}</title>\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{4}</svg>\n",
      std::ceil(width_), std::ceil(height_), kFontSize, xml_text(title), body_);
}

Axis::Axis(double low, double high, bool logarithmic, int most_ticks) : logarithmic_(logarithmic) {
  constexpr double kLargest = 1e300;  // Keeps every difference finite.
  if (logarithmic) {
    low_ = std::floor(std::log10(low) + 1e-9);
    high_ = std::max(low_ + 1, std::ceil(std::log10(high) - 1e-9));
    set_logarithmic_ticks(most_ticks);
    const double margin = (high_ - low_) * 0.03;
    low_ = std::min(low_, std::log10(low) - margin);
    high_ = std::max(high_, std::log10(high) + margin);
    return;
  }
  low_ = std::clamp(low, -kLargest, kLargest);
  high_ = std::clamp(high, -kLargest, kLargest);
  const double size = std::max(std::abs(low_), std::abs(high_));
  const bool is_one_value = high_ - low_ <= std::max(1e-9 * size, 1 / kLargest);
  const double margin = !is_one_value ? (high_ - low_) * 0.03 : size > 1 / kLargest ? size * 1e-4 : 1;
  low_ -= margin;
  high_ += margin;
  set_linear_ticks(most_ticks);
}

void Axis::set_logarithmic_ticks(int most) {
  int step = 1;
  for (const int candidate : {1, 2, 3, 4, 5, 10, 20, 25, 50, 100, 200}) {
    step = candidate;
    if ((high_ - low_) / step < most) break;
  }
  for (auto power = static_cast<int>(std::ceil(low_ / step)) * step; power <= high_; power += step) {
    ticks_.push_back({std::pow(10.0, power), "10", with_minus(std::to_string(power))});
  }
}

void Axis::set_linear_ticks(int most) {
  const double least_step = (high_ - low_) / most;
  auto power = static_cast<int>(std::floor(std::log10(least_step)));
  const double leading = least_step / std::pow(10.0, power);
  if (leading > 5) ++power;
  const double step = (leading > 5 ? 1 : leading > 2 ? 5 : 2) * std::pow(10.0, power);
  const auto top_power = static_cast<int>(std::floor(std::log10(std::max(std::abs(low_), std::abs(high_)))));
  for (auto i = static_cast<std::int64_t>(std::ceil(low_ / step)); static_cast<double>(i) * step <= high_; ++i) {
    const double value = static_cast<double>(i) * step;
    if (i == 0) {
      ticks_.push_back({0, "0"});
    } else if (top_power >= -3 && top_power < 7) {
      ticks_.push_back({value, with_minus(fmt::format("{:.{}f}", value, std::max(0, -power)))});
    } else {
      const std::string digits =
          fmt::format("{:.{}f}", value / std::pow(10.0, top_power), std::max(0, top_power - power));
      ticks_.push_back({value, with_minus(digits) + "×10", with_minus(std::to_string(top_power))});
    }
  }
}

double Axis::share(double value) const {
  const double place = logarithmic_ ? (value > 0 ? std::log10(value) : low_) : value;
  return std::clamp((place - low_) / (high_ - low_), 0.0, 1.0);
}

double Axis::label_width() const {
  double widest = 0;
  for (const Tick& tick : ticks_) widest = std::max(widest, text_width(tick.label) + 0.7 * text_width(tick.exponent));
  return widest * kFontSize;
}

void Axis::abbreviate_labels() {
  if (high_ < 5000) return;
  for (Tick& tick : ticks_) {
    if (tick.value != 0)
      tick = {tick.value, fmt::format("{:g}{}", tick.value / (high_ < 2e6 ? 1e3 : 1e6), high_ < 2e6 ? 'k' : 'M')};
  }
}

double Panel::x(const Axis& axis, double value) const {
  return std::lerp(top_left.x, bottom_right.x, axis.share(value));
}
double Panel::y(const Axis& axis, double value) const {
  return std::lerp(bottom_right.y, top_left.y, axis.share(value));
}

void Panel::draw_x_axis(Svg& svg, const Axis& axis, bool labelled) const {
  for (const Tick& tick : axis.ticks()) {
    const double place = x(axis, tick.value);
    svg.line({place, top_left.y}, {place, bottom_right.y}, kGridPen);
    svg.line({place, bottom_right.y}, {place, bottom_right.y + kTickLength}, {});
    if (labelled) svg.text({place, bottom_right.y + 12}, tick.label, Anchor::kMiddle, tick.exponent);
  }
}

void Panel::draw_y_axis(Svg& svg, const Axis& axis, bool labelled) const {
  for (const Tick& tick : axis.ticks()) {
    const double place = y(axis, tick.value);
    svg.line({top_left.x, place}, {bottom_right.x, place}, kGridPen);
    svg.line({top_left.x - kTickLength, place}, {top_left.x, place}, {});
    if (labelled) svg.text({top_left.x - 6, place}, tick.label, Anchor::kEnd, tick.exponent);
  }
}

}  // namespace gridswarm::report
