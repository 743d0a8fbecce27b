#include "host/grid/convex_program.hpp"

#include <algorithm>
#include <cmath>

#include "host/case/plain.hpp"

namespace gridswarm::grid {
namespace {

using numerics::SmoothProgram;

class ProgramWriter {
 public:
  ProgramWriter(const Subproblem& problem, const std::vector<ConvexCell>& cells, const ActiveSet& active,
                const ConvexSettings& settings)
      : problem_(problem), model_(*problem.model), cells_(cells), settings_(settings) {
    program_.typical_slope = model_.typical_price;
    program_.typical_width = model_.typical_width;
    // Variable k is cell k. The segments and slacks follow.
    for (const ConvexCell& cell : cells) program_.add_variable(cell.range());
    for (std::size_t cell = 0; cell < cells.size(); ++cell) add_cost(cell);
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      if (model_.is_chp(problem.output_of(cell))) add_cogenerator(cell);
      if (active.ramps[cell]) add_ramp(cell);
    }
    for (std::size_t k = 0; k < active.rows.size(); ++k) {
      if (active.rows[k]) add_coupling_row(k / problem.periods, k % problem.periods);
    }
  }

  ConvexSolution solve(limits::Budget& budget) const {
    const numerics::BarrierSolution found = numerics::minimise_by_barrier(program_, budget);
    ConvexSolution solution{.ramp_prices = std::vector<double>(cells_.size())};
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      solution.schedule.push_back(cells_[cell].range().nearest(found.values[cell]));
    for (const auto& [cell, row] : ramps_) solution.ramp_prices[cell] = found.multipliers[row];
    for (std::size_t k = 0; k < written_.size(); ++k) {
      const auto& [row, t, equation, miss] = written_[k];
      // The equations of an accumulating row are the differences of its sums.
      const bool has_next = model_.rows[row].accumulates && t + 1 < problem_.periods;
      const double price = found.multipliers[equation] - (has_next ? found.multipliers[written_[k + 1].equation] : 0);
      const Interval range = problem_.limits_of(row, t);
      if (std::isfinite(price > 0 ? range.low : range.high))
        solution.prices.push_back({row, t, price * model_.row_scales[row]});
      const double missed = (found.values[miss] - found.values[miss + 1]) / model_.row_scales[row];
      if (std::abs(missed) > model_.rows[row].tolerance / 2) solution.misses.push_back({row, t, missed});
    }
    return solution;
  }

 private:
  struct WrittenRow {
    std::size_t row;
    std::size_t t;
    int equation;
    int miss;  ///< The variable for a shortfall. That for an excess follows it.
  };

  static int variable(std::size_t cell) { return static_cast<int>(cell); }

  /// A cell with several segments is its lower end plus one variable for each, whose limits are then the only ones.
  void add_cost(std::size_t cell) {
    const std::vector<Segment>& segments = cells_[cell].segments;
    first_segments_.push_back(segments.size() > 1 ? static_cast<int>(program_.bounds.size()) : variable(cell));
    if (segments.size() == 1 && segments[0].cost)
      program_.curved.push_back({SmoothProgram::kCost, variable(cell), segments[0].cost});
    if (segments.size() <= 1) return;
    const Interval range = cells_[cell].range();
    program_.bounds[cell] = {range.low - range.width() / 8, range.high + range.width() / 8};
    const int link = program_.add_row(range.low);
    program_.linear.push_back({link, variable(cell), 1});
    for (const Segment& segment : segments) {
      const int part = program_.add_variable({0, segment.range.width()});
      program_.linear.push_back({link, part, -1});
      program_.curved.push_back(
          {SmoothProgram::kCost, part, [&segment](double x) { return segment.cost(segment.range.low + x); }});
    }
  }

  void add_cogenerator(std::size_t cell) {
    const OutputSource source = model_.layout.source(problem_.output_of(cell));
    if (source.kind == OutputKind::kChpHeat) return;
    const ChpUnit& unit = model_.cogenerators[source.index].weighted;
    const int power = variable(cell);
    const int heat = variable(cell + model_.cogenerators.size());
    constexpr int kCost = SmoothProgram::kCost;
    program_.linear.insert(program_.linear.end(), {{kCost, power, unit.c1}, {kCost, heat, unit.h1}});
    program_.products.insert(
        program_.products.end(),
        {{kCost, power, power, unit.c2}, {kCost, heat, heat, unit.h2}, {kCost, power, heat, unit.ph}});
    if (cells_[cell].part == nullptr) return;
    for (const heat::HalfPlane& side : heat::half_planes(*cells_[cell].part)) {
      const int row = program_.add_row(side.limit);
      const int slack = program_.add_variable({0, limits::kInfinity});
      program_.linear.insert(program_.linear.end(),
                             {{row, power, side.power}, {row, heat, side.heat}, {row, slack, 1}});
    }
  }

  void add_ramp(std::size_t cell) {
    const std::size_t before = cell - model_.width;
    const Interval from = cells_[before].range();
    const Interval to = cells_[cell].range();
    const int row = program_.add_row(0);
    const int change = program_.add_variable(model_.changes[problem_.output_of(cell)].within(
        {std::min(0.0, to.low - from.high) - 1, std::max(0.0, to.high - from.low) + 1}));
    program_.linear.insert(program_.linear.end(),
                           {{row, variable(cell), 1}, {row, variable(before), -1}, {row, change, -1}});
    ramps_.emplace_back(cell, row);
  }

  void add_term(int equation, std::size_t r, std::size_t t, const cases::RowTerm& term) {
    const cases::CouplingRow& row = model_.rows[r];
    const std::size_t cell = t * model_.width + term.output;
    const ConvexCell& convex = cells_[cell];
    const double scale = model_.row_scales[r];
    const auto value = [&](double x) {
      return scale * model_.term(row, term.output, term.factor, problem_.first + t, x);
    };
    if (convex.segments.empty()) return;
    if (row.quantity == cases::TermQuantity::kOutput) {
      program_.linear.push_back({equation, variable(cell), scale * term.factor});
    } else if (convex.is_undecided) {
      // The straight line to its value at full output, from no emission or from all the reserve that it could hold.
      const double high = convex.range().high;
      const double idle = row.quantity == cases::TermQuantity::kReserve ? scale * std::min(term.factor, high) : 0;
      program_.targets[equation] -= idle;
      program_.linear.push_back({equation, variable(cell), (value(high) - idle) / high});
    } else if (row.quantity == cases::TermQuantity::kEmission) {
      program_.curved.push_back({equation, variable(cell), [&curve = problem_.curve(cell), scale](double x) {
                                   const Taylor emission = curve.emission(x);
                                   return Taylor{scale * emission.value, scale * emission.slope,
                                                 scale * emission.curvature};
                                 }});
    } else {
      program_.targets[equation] -= value(convex.range().low);
      int part = first_segments_[cell];
      for (const auto& [range, cost] : convex.segments) {
        const double slope = range.width() > 0 ? (value(range.high) - value(range.low)) / range.width() : 0;
        if (convex.segments.size() == 1) program_.targets[equation] += slope * range.low;
        if (slope != 0) program_.linear.push_back({equation, part, slope});
        ++part;
      }
    }
  }

  void subtract_loss(int equation, std::size_t t) {
    const Loss& loss = *model_.system.loss;
    const std::vector<std::size_t> outputs = cases::lossy_outputs(model_.system);
    const auto of = [&](std::size_t k) { return variable(t * model_.width + outputs[k]); };
    program_.targets[equation] += loss.b00 * loss.base_mva;
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      if (!loss.b0.empty()) program_.linear.push_back({equation, of(i), -loss.b0[i]});
      for (std::size_t j = 0; j <= i; ++j) {
        const double both = i == j ? loss.b[i][i] : loss.b[i][j] + loss.b[j][i];
        if (both != 0) program_.products.push_back({equation, of(i), of(j), -both / loss.base_mva});
      }
    }
  }

  /// The limits in MW, eased as the settings say. A cap with a fine tolerance is kept clear of rounding instead.
  [[nodiscard]] Interval working_limits(std::size_t r, std::size_t t) const {
    const Interval range = problem_.limits_of(r, t);
    const cases::CouplingRow& row = model_.rows[r];
    const double ease = row.quantity == cases::TermQuantity::kEmission ? -row.tolerance - 1e-13 * std::abs(range.high)
                        : row.kind == Violation::Kind::kWind           ? 0
                                                                       : settings_.used_tolerance * row.tolerance;
    return {model_.row_scales[r] * (range.low - ease), model_.row_scales[r] * (range.high + ease)};
  }

  /// terms + shortfall - excess = a limit + sign * slack. An accumulating row subtracts all that of the period before.
  void add_coupling_row(std::size_t r, std::size_t t) {
    const cases::CouplingRow& row = model_.rows[r];
    const Interval range = working_limits(r, t);
    const bool from_low = std::isfinite(range.low);
    // Earlier periods and the balances are dearer to miss, so that a miss points to the limit that causes it.
    const double lateness = static_cast<double>(t) / static_cast<double>(problem_.periods);
    const bool is_balance = row.kind == Violation::Kind::kBalance || row.kind == Violation::Kind::kHeat;
    const double price = settings_.miss_price * model_.typical_price * (2 - lateness) * (is_balance ? 10 : 1);
    const int equation = program_.add_row(0);
    const int miss = program_.add_variable({0, limits::kInfinity}, price);
    program_.add_variable({0, limits::kInfinity}, price);
    const int slack = program_.add_variable({0, range.width()});
    const auto add_sum = [&](double sign, int shortfall, int room, Interval limits) {
      program_.targets[equation] += sign * (from_low ? limits.low : limits.high);
      program_.linear.insert(
          program_.linear.end(),
          {{equation, shortfall, sign}, {equation, shortfall + 1, -sign}, {equation, room, from_low ? -sign : sign}});
    };
    add_sum(1, miss, slack, range);
    if (row.accumulates && t > 0) add_sum(-1, written_.back().miss, written_.back().miss + 2, working_limits(r, t - 1));
    for (const cases::RowTerm& term : row.terms) add_term(equation, r, t, term);
    if (row.has_loss) subtract_loss(equation, t);
    written_.push_back({r, t, equation, miss});
  }

  const Subproblem& problem_;
  const GridModel& model_;
  const std::vector<ConvexCell>& cells_;
  ConvexSettings settings_;
  SmoothProgram program_;
  std::vector<int> first_segments_;  ///< For each cell, the variable of its first segment.
  std::vector<std::pair<std::size_t, int>> ramps_;
  std::vector<WrittenRow> written_;
};

}  // namespace

ConvexSolution solve_program(const Subproblem& problem, const std::vector<ConvexCell>& cells, const ActiveSet& active,
                             const ConvexSettings& settings, limits::Budget& budget) {
  return ProgramWriter(problem, cells, active, settings).solve(budget);
}

}  // namespace gridswarm::grid
