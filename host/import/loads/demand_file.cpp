#include "host/import/loads/demand_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>

#include "host/import/labels.hpp"
#include "host/import/loads/load_readings.hpp"
#include "host/import/measure.hpp"
#include "host/import/units/unit_columns.hpp"
#include "host/text/message.hpp"

namespace gridswarm::imports {
namespace {

using Indices = std::vector<std::size_t>;

Indices filtered(Indices all, const std::function<bool(std::size_t)>& test) {
  std::erase_if(all, std::not_fn(test));
  return all;
}

/// Of series that are added up, the one that is already the sum of the others. `samples` has a row for each time.
std::optional<std::size_t> total_among(const std::vector<std::vector<double>>& samples) {
  constexpr double kRounding = 1e-3;
  if (samples.empty() || samples[0].size() < 3) return std::nullopt;
  const std::size_t largest = std::ranges::max_element(samples[0]) - samples[0].begin();
  const auto adds_up = [largest](const std::vector<double>& loads) {
    return loads[largest] > 0 && std::abs(std::accumulate(loads.begin(), loads.end(), 0.0) - 2 * loads[largest]) <=
                                     kRounding * loads[largest];
  };
  return std::ranges::all_of(samples, adds_up) ? std::optional(largest) : std::nullopt;
}

/// Chooses the columns and the zones that make up the demand, and adds them up.
class DemandReader {
  using enum LoadColumn::Role;
  static constexpr std::size_t kSamples = 100;

 public:
  DemandReader(tables::Grid grid, const ProblemOptions& options, const text::Notify& notify)
      : grid_(std::move(grid)),
        options_(options),
        notify_(notify),
        layout_(find_loads(grid_, !options.demand_columns.empty(), notify)),
        found_(collect_readings(grid_, layout_, notify)) {}

  Demands read() {
    if (found_.readings.empty()) grid_.fail("there are no demands in it");
    for (const std::string& choice : options_.demand_columns) take_choice(choice);
    if (columns_.empty() && !layout_.periods_run_across) columns_ = usual_columns();
    if (zones_.empty() && found_.zone_column) zones_ = usual_zones();
    report_choice();
    std::erase_if(found_.readings, [this](const LoadReading& one) {
      return !zones_.empty() && std::ranges::count(zones_, one.zone) == 0;
    });
    const TimeAxis axis =
        arrange_in_time(std::move(found_.readings), found_.calendar, options_.demand_range, grid_, notify_);
    Demands demands{.period_hours = period_hours_of(axis), .times = axis.times};
    for (const std::vector<LoadReading>& period : axis.periods) {
      require_every_zone(period);
      double& demand = demands.values.emplace_back();
      for (const LoadReading& reading : period) {
        for (const std::size_t column : columns_of(reading)) {
          demand += scaled(grid_.number(reading.row, column), megawatts_in(column, demands.period_hours));
        }
      }
    }
    return demands;
  }

 private:
  [[nodiscard]] std::optional<double> period_hours_of(const TimeAxis& axis) const {
    constexpr double kRounding = 0.01;  // So that 0.0833 agrees with five minutes.
    const std::optional<double> own = axis.period_hours, given = options_.period_hours;
    if (own && given && std::abs(*given - *own) > kRounding * *own) {
      grid_.fail(
          text::compose("{} is {}, but the times are {:g} h apart; leave it out, or give the demands without times",
                        text::setting("period_hours"), *given, *own));
    }
    if (own && *own != 1)
      notify_(fmt::format("by the times, each period lasts {:g} h, and its cost is for that time", *own));
    if (axis.may_not_be_hours && !given) {
      notify_(
          text::compose("the periods may not be hours, but the file does not give their length; if they are not, "
                        "give it, as in {}",
                        text::setting("period_hours", "0.25")));
    }
    return own ? own : given;
  }

  [[nodiscard]] const std::string& name(std::size_t column) const { return layout_.columns[column].name; }
  [[nodiscard]] Indices columns_of(const LoadReading& reading) const {
    return layout_.periods_run_across ? Indices{reading.column} : columns_;
  }
  [[nodiscard]] Indices load_columns() const { return layout_.periods_run_across ? Indices{} : layout_.all(kLoad); }
  [[nodiscard]] Indices all_zones() const {
    Indices zones(found_.zones.size());
    std::iota(zones.begin(), zones.end(), 0);
    return zones;
  }

  [[nodiscard]] std::vector<std::string> names_of(const Indices& indices, bool are_zones) const {
    std::vector<std::string> names;
    for (const std::size_t index : indices) names.push_back(are_zones ? found_.zones[index] : name(index));
    return names;
  }

  [[noreturn]] void ask(const std::string& doubt, const std::vector<std::string>& names) const {
    // The command splits a list of names at commas.
    const std::string example = names[0].find(',') == std::string::npos ? names[0] : text::heading_key(names[0]);
    grid_.fail(text::compose("{}: {}; choose one, as in {}, name several to add them up, or add up all with {}", doubt,
                             quoted_list(names), text::setting("demand_columns", example),
                             text::setting("demand_columns", "all")));
  }

  void take_choice(const std::string& choice) {
    for (const bool exactly : {true, false}) {
      const auto matches = [&](const std::string& one) {
        return exactly ? one == choice
                       : !text::heading_key(one).empty() && text::heading_key(one) == text::heading_key(choice);
      };
      const Indices columns = filtered(load_columns(), [&](std::size_t k) {
        return matches(name(k)) || (!exactly && matches(fmt::format("column {}", k + 1)));
      });
      const Indices zones = filtered(all_zones(), [&](std::size_t k) { return matches(found_.zones[k]); });
      if (columns.size() + zones.size() > 1) {
        grid_.fail(text::compose("{}: {} may mean several; write the name in full, or a column's number as in column3",
                                 text::setting("demand_columns"), text::excerpt(choice)));
      }
      if (columns.empty() && zones.empty()) continue;
      Indices& chosen = columns.empty() ? zones_ : columns_;
      const std::size_t index = columns.empty() ? zones[0] : columns[0];
      if (std::ranges::count(chosen, index) > 0)
        grid_.fail(text::compose("{} names {} twice", text::setting("demand_columns"), text::excerpt(choice)));
      return chosen.push_back(index);
    }
    if (text::heading_key(choice) == "all") {
      takes_all_ = true;
      return;
    }
    std::vector<std::string> names = names_of(load_columns(), false);
    names.insert(names.end(), found_.zones.begin(), found_.zones.end());
    grid_.fail(text::compose(
        "{}: there is no column or zone {}; {}", text::setting("demand_columns"), text::excerpt(choice),
        names.empty() ? "the file has one series, so leave the option out" : "there are " + quoted_list(names)));
  }

  [[nodiscard]] double sample(std::size_t row, std::size_t column) const {
    return text::is_number(grid_.cell(row, column)) ? grid_.number(row, column) : 0;
  }

  [[nodiscard]] std::optional<std::size_t> total_column(const Indices& columns) const {
    std::vector<std::vector<double>> samples(std::min(found_.readings.size(), kSamples));
    for (std::size_t k = 0; k < samples.size(); ++k) {
      for (const std::size_t column : columns) samples[k].push_back(sample(found_.readings[k].row, column));
    }
    const std::optional<std::size_t> total = total_among(samples);
    return total ? std::optional(columns[*total]) : std::nullopt;
  }

  /// Such as "Zone A" and "Zone B", or "Load_z1" and "Load_z2". Bare numbers beside hours alone may be days.
  [[nodiscard]] bool are_zones(const Indices& columns) const {
    const auto stem_of = [this](std::size_t column) {
      const std::string key = text::heading_key(name(column));
      const std::size_t end = key.find_last_not_of("0123456789") + 1;
      return end == key.size() || key.size() - end > 3 ? "?" : key.substr(0, end);
    };
    const std::string stem = stem_of(columns[0]);
    const bool is_zone_stem = stem.empty() ? found_.calendar.has_dates
                                           : stem.ends_with('z') || stem.ends_with("zone") || stem.ends_with("bus");
    return std::ranges::all_of(
        columns, [&](std::size_t k) { return names_a_zone(name(k)) || (is_zone_stem && stem_of(k) == stem); });
  }

  [[nodiscard]] Indices usual_columns() const {
    Indices all = load_columns();
    if (all.size() == 1) return all;
    const bool adds_columns = takes_all_ && !found_.zone_column;
    Indices headed = filtered(all, [this](std::size_t k) { return field_of(name(k)) == Field::kDemand; });
    if (headed.size() == 1 && !adds_columns) return headed;
    if (const std::optional<std::size_t> total = total_column(all)) return {*total};
    Indices totals = filtered(all, [this](std::size_t k) { return statistic_named(name(k)) == Statistic::kTotal; });
    if (adds_columns)
      return filtered(all, [this](std::size_t k) { return statistic_named(name(k)) == Statistic::kNone; });
    Indices likely = filtered(all, [this](std::size_t k) {
      const std::string key = text::heading_key(name(k));
      return key.find("demand") != std::string::npos || key.find("load") != std::string::npos;
    });
    if (likely.size() == 1) return likely;
    if (likely.empty() && totals.size() == 1) return totals;
    Indices powers =
        filtered(all, [this](std::size_t k) { return measure_of(layout_.columns[k].units).megawatts.has_value(); });
    if (likely.empty() && powers.size() == 1) return powers;
    if (const Indices& parts = likely.empty() ? all : likely; are_zones(parts)) return parts;
    Indices offered = likely;
    std::ranges::copy(filtered(all, [&](std::size_t k) { return std::ranges::count(likely, k) == 0; }),
                      std::back_inserter(offered));
    ask("several columns could be the demand", names_of(offered, false));
  }

  [[nodiscard]] Indices usual_zones() const {
    std::map<std::tuple<std::optional<int>, std::optional<int>, std::optional<double>>, std::vector<double>> by_time;
    for (const LoadReading& reading : found_.readings) {
      const std::tuple time(reading.stamp.day, reading.stamp.second, reading.number);
      if (by_time.size() == kSamples && !by_time.contains(time)) continue;
      by_time.try_emplace(time, found_.zones.size()).first->second[reading.zone] +=
          sample(reading.row, columns_of(reading)[0]);
    }
    std::vector<std::vector<double>> samples;
    samples.reserve(by_time.size());
    for (auto& [time, loads] : by_time) samples.push_back(std::move(loads));
    if (const std::optional<std::size_t> total = total_among(samples)) return {*total};
    const Indices parts =
        filtered(all_zones(), [this](std::size_t k) { return statistic_named(found_.zones[k]) != Statistic::kTotal; });
    const bool is_plain = layout_.columns[*found_.zone_column].role == kZone && parts.size() == found_.zones.size();
    if (!parts.empty() && (takes_all_ || is_plain)) return parts;
    ask(fmt::format("each time occurs once for each entry of {}", text::excerpt(name(*found_.zone_column))),
        found_.zones);
  }

  void report_choice() const {
    if (columns_.size() > 1) notify_("the demand is the sum of the columns " + quoted_list(names_of(columns_, false)));
    if (zones_.size() > 1) notify_("the demand is the sum of the rows for " + quoted_list(names_of(zones_, true)));
    const Indices other_zones =
        filtered(all_zones(), [this](std::size_t k) { return std::ranges::count(zones_, k) == 0; });
    if (!other_zones.empty()) notify_("the rows for " + quoted_list(names_of(other_zones, true)) + " are not read");
    Indices unread;
    for (std::size_t k = 0; k < layout_.columns.size(); ++k) {
      const LoadColumn& column = layout_.columns[k];
      const bool is_load = layout_.periods_run_across
                               ? column.role == kLoad && statistic_named(column.name) == Statistic::kNone
                               : std::ranges::count(columns_, k) > 0;
      const bool is_blank = column.units.empty() && grid_.cell(layout_.first_row, k).empty();
      if (!is_load && !is_blank && column.role < kStamp && k != found_.zone_column) unread.push_back(k);
    }
    const bool is_lone = columns_.size() == 1 && layout_.columns.size() > 1;
    if (is_lone && (!unread.empty() || field_of(name(columns_[0])) != Field::kDemand)) {
      notify_("the demand is read from " + text::excerpt(name(columns_[0])));
    }
    if (!unread.empty()) notify_("these columns are not read: " + quoted_list(names_of(unread, false)));
  }

  void require_every_zone(const std::vector<LoadReading>& period) const {
    if (period.size() >= zones_.size()) return;
    const Indices absent =
        filtered(zones_, [&](std::size_t zone) { return std::ranges::count(period, zone, &LoadReading::zone) == 0; });
    grid_.fail(period[0].row,
               text::compose("this time has no row for {}, so the sum would be too low; add the row, choose "
                             "other zones with {}, or other periods with {}",
                             quoted_list(names_of(absent, true)), text::setting("demand_columns"),
                             text::setting("demand_range")));
  }

  /// The factor that turns a column's numbers into MW.
  double megawatts_in(std::size_t column, std::optional<double> period_hours) {
    if (factors_.contains(column)) return factors_[column];
    const std::string& units = layout_.columns[column].units;
    const StatedUnits measure = measure_of(units);
    if (has_power_of_ten(units) || measure.share != StatedUnits::Share::kNone || measure.money) {
      grid_.fail(layout_.header.value_or(0), column,
                 "the demands must be in MW, kW or GW; convert the column, and its heading");
    }
    const bool is_energy = measure.is_energy && !measure.per_hours;
    const double factor = measure.power().value_or(1) / (is_energy ? period_hours.value_or(1) : 1);
    if (factor != 1 && !layout_.periods_run_across) {
      notify_(fmt::format("{} is multiplied by {:g} to give MW", text::excerpt(units), factor));
    } else if (!measure.power() && !measure.unknown.empty() && !layout_.periods_run_across) {
      notify_(fmt::format("warning: {} states no known unit, and is taken to be in MW", text::excerpt(units)));
    }
    return factors_[column] = factor;
  }

  tables::Grid grid_;
  const ProblemOptions& options_;
  const text::Notify& notify_;
  LoadLayout layout_;
  LoadReadings found_;
  Indices columns_, zones_;
  bool takes_all_ = false;
  std::map<std::size_t, double> factors_;
};

}  // namespace

Demands read_demands(tables::Document document, const ProblemOptions& options) {
  const text::Notify notify = notices_about(document.origin, options.on_notice);
  return DemandReader(load_table_of(std::move(document), notify), options, notify).read();
}

Demands given_demands(const ProblemOptions& options) {
  if (const std::optional<double> hours = options.period_hours; hours && !(*hours > 0 && std::isfinite(*hours))) {
    throw InputError(text::compose("{} must be positive, such as 0.25 for a quarter of an hour; got {}",
                                   text::setting("period_hours"), *hours));
  }
  if (!options.demand_file.empty())
    return read_demands(tables::read_document(options.demand_file, options.on_notice), options);
  if (!options.demand_csv.empty()) return read_demands({"demand", options.demand_csv}, options);
  if (!options.demand_columns.empty() || !options.demand_range.empty()) {
    throw InputError(text::compose("{} chooses a part of a load file; give the file with {}",
                                   text::setting(options.demand_range.empty() ? "demand_columns" : "demand_range"),
                                   text::setting("demand_file", "FILE")));
  }
  return {options.demand ? std::vector{*options.demand} : options.demands, options.period_hours};
}

}  // namespace gridswarm::imports
