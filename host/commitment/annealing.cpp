#include "host/commitment/annealing.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "host/limits/interval.hpp"
#include "host/numerics/elementary.hpp"

namespace gridswarm::commitment {
namespace {

/// One unit's rules in whole periods.
class StartCosts {
 public:
  StartCosts(const SwitchableUnit& unit, double period_hours)
      : least_up(std::max(1, periods_to_wait(unit.rules, {true, 0}, period_hours))),
        least_down(std::max(1, periods_to_wait(unit.rules, {false, 0}, period_hours))),
        unit_(&unit),
        first_wait_(periods_to_wait(unit.rules, unit.before, period_hours)) {
    for (std::size_t rest = 0; rest <= unit.pattern.size(); ++rest) {
      after_stop_.push_back(start_cost(unit.rules, static_cast<double>(rest) * period_hours));
      first_.push_back(start_cost(unit.rules, unit.before.hours + static_cast<double>(rest) * period_hours));
    }
  }

  /// Infinite if the pattern breaks a minimum time.
  [[nodiscard]] double of(const OnOffPattern& pattern) const {
    double cost = 0;
    bool on = unit_->before.on;
    for (int since = -1, free_from = first_wait_;; on = !on) {
      const std::size_t from = since + 1;
      const auto* next =
          static_cast<const char*>(std::memchr(pattern.data() + from, on ? 0 : 1, pattern.size() - from));
      if (next == nullptr) return cost;
      const auto t = static_cast<int>(next - pattern.data());
      if (t < free_from && unit_->is_out[t] == 0) return limits::kInfinity;
      if (!on) cost += since < 0 ? first_[t] : after_stop_[t - since];
      since = t;
      free_from = t + (on ? least_down : least_up);
    }
  }

  int least_up;
  int least_down;

 private:
  const SwitchableUnit* unit_;
  int first_wait_;
  std::vector<double> after_stop_;
  std::vector<double> first_;
};

class Annealer {
 public:
  Annealer(const CommitmentProblem& problem, std::mt19937_64& random)
      : problem_(problem),
        periods_(static_cast<int>(problem.periods)),
        random_(random),
        sums_(problem.others),
        lacks_(problem.needs),
        states_(periods_),
        trials_(periods_),
        edges_(periods_ + 1) {
    for (const SwitchableUnit& unit : problem.units) {
      patterns_.push_back(unit.pattern);
      starts_.push_back(rules_.emplace_back(unit, problem.period_hours).of(unit.pattern));
      cost_ += starts_.back();
      for (int t = 0; t < periods_; ++t) {
        if (unit.pattern[t] != 0) add_to_sums(unit, t, 1);
      }
    }
    for (int t = 0; t < periods_; ++t) {
      states_[t] = state_after_edits(t);
      cost_ += states_[t].cost;
      lacking_periods_ += states_[t].lack > 0 ? 1 : 0;
    }
  }

  std::optional<std::vector<OnOffPattern>> run(std::int64_t moves, limits::Budget& budget) {
    constexpr std::int64_t kMovesAtOnce = 500;
    // The temperatures are shares of what a typical unit's range costs for a period, and the penalties of the typical
    // price.
    constexpr double kFirstTemperature = 0.12;
    constexpr double kLastTemperature = 0.01;
    constexpr double kFirstPenalty = 0.4;
    constexpr double kLastPenalty = 4;
    const auto between = [](double first, double last, double share) {
      return first * numerics::pow(last / first, share);
    };
    std::optional<std::vector<OnOffPattern>> best;
    double least = limits::kInfinity;
    for (std::int64_t done = 0; done < moves && budget.exhausted() == nullptr; done += kMovesAtOnce) {
      const double share = static_cast<double>(done) / static_cast<double>(moves);
      const double temperature =
          between(kFirstTemperature, kLastTemperature, share) * problem_.typical_price * problem_.typical_width;
      penalty_ = between(kFirstPenalty, kLastPenalty, share) * problem_.typical_price;
      if (done % (kMovesAtOnce * (1 + std::ssize(patterns_) / 50)) == 0) find_edges();
      for (int k = 0; k < kMovesAtOnce; ++k) {
        if (propose()) try_edits(temperature);
        // The hot half only finds the way, and keeping its points would take longer than the moves.
        if (share < 0.5 || lacking_periods_ > 0 || cost_ >= least - 1e-3 * temperature) continue;
        least = cost_;
        best = patterns_;
      }
      budget.steps += 20 * kMovesAtOnce;
    }
    return best;
  }

 private:
  static constexpr std::size_t kMostEdits = 4;
  /// As a share of the typical width. Without it, the search would end just short of a requirement.
  static constexpr double kStepOfALack = 0.03;

  struct PeriodState {
    double cost = 0;
    double lack = 0;  ///< In MW, with a step for lacking anything at all.
    std::size_t price = 0;
  };
  struct Edit {
    std::size_t unit = 0;
    OnOffPattern pattern;
    double starts = 0;
  };

  /// The generator's 64 bits serve for four choices.
  int below(std::size_t count) {
    if (count > 4096) return static_cast<int>(random_() % count);
    if (unused_-- == 0) {
      bits_ = random_();
      unused_ = 3;
    }
    const std::uint64_t word = bits_ & 0xFFFF;
    bits_ >>= 16;
    return static_cast<int>(word * count >> 16);
  }

  void add_to_sums(const SwitchableUnit& unit, int t, double sign) {
    double* sums = &sums_[t * problem_.prices];
    const double* own = unit.priced[t];
    for (std::size_t k = 0; k < problem_.prices; ++k) sums[k] += sign * own[k];
    for (std::size_t k = t * problem_.requirements; k < (t + 1) * problem_.requirements; ++k)
      lacks_[k] -= sign * unit.capacities[k];
  }

  /// The units that start or stop at each time. A move mostly needs those, and the lists may be a little out of date.
  void find_edges() {
    for (int t = 0; t <= periods_; ++t) {
      edges_[t].clear();
      for (std::size_t unit = 0; unit < patterns_.size(); ++unit) {
        const OnOffPattern& pattern = patterns_[unit];
        const bool before = t == 0 ? problem_.units[unit].before.on : pattern[t - 1] != 0;
        if (t == std::ssize(pattern) || before != (pattern[t] != 0)) edges_[t].push_back(unit);
      }
    }
  }

  std::size_t unit_near(int t) {
    return edges_[t].empty() || below(4) == 0 ? below(patterns_.size()) : edges_[t][below(edges_[t].size())];
  }

  /// Gives a unit `value(t)` from `first` up to `end`, if that changes it and it may.
  template <class Value>
  bool add_edit(std::size_t unit, int first, int end, Value value) {
    if (std::any_of(edits_.begin(), edits_.begin() + edit_count_,
                    [unit](const Edit& edit) { return edit.unit == unit; }))
      return false;
    bool changes = false;
    for (int t = first; t < end; ++t) {
      if (value(t) != 0 && problem_.units[unit].priced[t] == nullptr) return false;
      changes = changes || value(t) != patterns_[unit][t];
    }
    if (!changes) return false;
    Edit& edit = edits_[edit_count_];
    edit.unit = unit;
    edit.pattern = patterns_[unit];
    for (int t = first; t < end; ++t) edit.pattern[t] = value(t);
    edit.starts = rules_[unit].of(edit.pattern);
    if (edit.starts == limits::kInfinity) return false;
    changed_ = edit_count_++ == 0 ? std::pair(first, end)
                                  : std::pair(std::min(first, changed_.first), std::max(end, changed_.second));
    return true;
  }

  /// Switches a unit in period t, and in as many periods around it as make a whole run, a shortest run or a shift.
  bool switch_around(std::size_t unit, int t) {
    const OnOffPattern& pattern = patterns_[unit];
    const char was = pattern[t];
    int first = t;
    int end = t + 1;
    const int kind = below(4);
    const auto to_other = [was](int) { return static_cast<char>(1 - was); };
    if (kind > 1 && add_edit(unit, first, end, to_other)) return true;
    if (kind % 2 == 0) {
      const int length = (was != 0 ? rules_[unit].least_down : rules_[unit].least_up) + below(2) * below(3);
      first = std::max(0, t - below(length));
      end = std::min(periods_, first + length);
    } else {
      const int sides = below(4);
      while (sides != 0 && first > 0 && pattern[first - 1] == was) --first;
      while (sides != 1 && end < periods_ && pattern[end] == was) ++end;
    }
    return add_edit(unit, first, end, to_other);
  }

  /// Either two units exchange some periods, or one switches and up to three others answer.
  bool propose() {
    edit_count_ = 0;
    const int t = below(periods_);
    const std::size_t unit = unit_near(t + below(2));
    if (below(5) == 0) {
      const std::size_t other = unit_near(below(periods_ + 1));
      const int far = below(2) == 0 ? below(2) * periods_ : below(periods_ + 1);
      const auto [first, end] = std::minmax(t, far);
      return add_edit(unit, first, end, [&](int s) { return patterns_[other][s]; }) &&
             add_edit(other, first, end, [&](int s) { return patterns_[unit][s]; });
    }
    if (!switch_around(unit, t)) return false;
    const char was = patterns_[unit][t];
    const auto [first, end] = changed_;
    const int wanted = 1 + below(kMostEdits);
    for (int tries = 0; edit_count_ < wanted && tries < 3 * wanted; ++tries) {
      const int s = first + below(end - first);
      const std::size_t other = unit_near(s + below(2));
      if (patterns_[other][s] == was && edit_count_ == 1) continue;
      const auto value = static_cast<char>(1 - patterns_[other][s]);
      if (below(2) == 0 || !add_edit(other, first, end, [value](int) { return value; })) switch_around(other, s);
    }
    return true;
  }

  /// The sum is concave in the price, so its maximum is found by walking uphill from the last one.
  [[nodiscard]] PeriodState state_after_edits(int t) const {
    std::array<const SwitchableUnit*, kMostEdits> units{};
    std::array<double, kMostEdits> signs{};
    std::size_t count = 0;
    for (int k = 0; k < edit_count_; ++k) {
      units[count] = &problem_.units[edits_[k].unit];
      signs[count] = edits_[k].pattern[t] - patterns_[edits_[k].unit][t];
      count += signs[count] != 0 ? 1 : 0;
    }
    if (count == 0 && edit_count_ > 0) return states_[t];
    const auto sum_at = [&](std::size_t price) {
      double sum = sums_[t * problem_.prices + price];
      for (std::size_t k = 0; k < count; ++k) sum += signs[k] * units[k]->priced[t][price];
      return sum;
    };
    PeriodState state{sum_at(states_[t].price), 0, states_[t].price};
    for (const int step : {1, -1}) {
      for (std::size_t next = state.price + step; next < problem_.prices; next += step) {
        const double sum = sum_at(next);
        if (sum <= state.cost) break;
        state = {sum, 0, next};
      }
    }
    for (std::size_t r = t * problem_.requirements; r < (t + 1) * problem_.requirements; ++r) {
      double lack = lacks_[r];
      for (std::size_t k = 0; k < count; ++k) lack -= signs[k] * units[k]->capacities[r];
      if (lack > 1e-7) state.lack += lack + kStepOfALack * problem_.typical_width;
    }
    return state;
  }

  void try_edits(double temperature) {
    double rise = 0;
    double lack = 0;
    for (int k = 0; k < edit_count_; ++k) rise += edits_[k].starts - starts_[edits_[k].unit];
    for (int t = changed_.first; t < changed_.second; ++t) {
      trials_[t] = state_after_edits(t);
      rise += trials_[t].cost - states_[t].cost;
      lack += trials_[t].lack - states_[t].lack;
    }
    const double worse = (rise + penalty_ * lack) / temperature;
    constexpr double kHopeless = 10;
    if (worse > 0 && (worse > kHopeless || below(4096) >= 4096 * numerics::exp(-worse) - 0.5)) return;
    cost_ += rise;
    for (int t = changed_.first; t < changed_.second; ++t) {
      lacking_periods_ += (trials_[t].lack > 0 ? 1 : 0) - (states_[t].lack > 0 ? 1 : 0);
      states_[t] = trials_[t];
      for (int k = 0; k < edit_count_; ++k) {
        const int sign = edits_[k].pattern[t] - patterns_[edits_[k].unit][t];
        if (sign != 0) add_to_sums(problem_.units[edits_[k].unit], t, sign);
      }
    }
    for (int k = 0; k < edit_count_; ++k) {
      patterns_[edits_[k].unit].swap(edits_[k].pattern);
      starts_[edits_[k].unit] = edits_[k].starts;
    }
  }

  const CommitmentProblem& problem_;
  int periods_;
  std::mt19937_64& random_;
  std::uint64_t bits_ = 0;
  int unused_ = 0;

  std::vector<StartCosts> rules_;
  std::vector<OnOffPattern> patterns_;
  std::vector<double> starts_;
  std::vector<double> sums_;
  std::vector<double> lacks_;
  std::vector<PeriodState> states_;
  double cost_ = 0;
  int lacking_periods_ = 0;
  double penalty_ = 0;

  std::array<Edit, kMostEdits> edits_;
  int edit_count_ = 0;
  std::pair<int, int> changed_;
  std::vector<PeriodState> trials_;
  std::vector<std::vector<std::size_t>> edges_;
};

}  // namespace

std::optional<std::vector<OnOffPattern>> anneal(const CommitmentProblem& problem, std::int64_t moves,
                                                std::mt19937_64& random, limits::Budget& budget) {
  return Annealer(problem, random).run(moves, budget);
}

}  // namespace gridswarm::commitment
