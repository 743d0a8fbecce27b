// Our own method for a dispatch over several periods; docs/internals/days.md explains it. Each member anneals a current
// schedule, and its point joins the best parts of all that this schedule has been.
#pragma once

#include "kernels/algorithms/algorithm.hpp"
#include "kernels/day/pair_move.hpp"
#include "kernels/day/splice.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct AutoDay : Algorithm {
  static constexpr Description kDescription = {
      .name = "auto",
      .title = "Annealing by dynamic programming on pairs of units",
      .source = "gridswarm",
      .population = 32,
      .iterations = 1000,
      .parameters = {{"work", 3000, 0, 1e9, "the most steps, in millions, of the search for a start"}},
      .domain = Domain::kDay,
      .revision = 2};

  struct MemberState : MemberFields {
    MemberVector current = per_coordinate();
  };

  static LANE int scratch_rows(const Shape& shape) {
    return max(PairMove::kScratchRows, (1 + kSpliceRows) * shape.dimension);
  }

  /// For `auto`, the fallback is the best schedule that the host has found.
  static LANE Rule start(const Member& m) {
    const Day day(m.problem());
    for (int j = 0; j < m.dimension; ++j) m.put(j, day.period(j / day.units).units[j % day.units].fallback);
    return kReplace;
  }

  static LANE Rule propose(const Member& m) {
    const Day day(m.problem());
    const Column current = MemberState{m}.current;
    const Column scratch = m.scratch().column(m.first);
    for (int j = 0; j < m.dimension; ++j) {
      m.y.set(j, m.x[j]);
      if (m.t == 1) current.set(j, m.x[j]);
    }
    const bool anneals = m.tau() <= kAnnealingShare;
    const double noise = anneals ? day.table.barrier * kFirstNoise * exp(kLogCooling * m.tau() / kAnnealingShare) : 0;
    const int moves = max(kLeastMoves, m.dimension / kVariablesPerMove);
    const int greedy_moves = anneals ? moves / 10 : moves / 2;
    ScalarDraws shared = m.shared_draws();
    move_pairs(m, shared, current, moves - greedy_moves, {noise, true});
    splice(day, m.y, current, scratch);
    // Sharing any sooner draws the whole population to one schedule.
    if (m.tau() > kSharingFrom) {
      const Partner other = m.x_of(m.other());
      for (int j = 0; j < m.dimension; ++j) scratch.set(j, other[j]);
      splice(day, m.y, scratch, scratch.from(m.dimension));
    }
    move_pairs(m, shared, m.y, greedy_moves, {});
    return kGreedy;
  }

 private:
  static constexpr double kAnnealingShare = 0.9;
  static constexpr double kSharingFrom = 0.95;
  static constexpr double kFirstNoise = 0.35;
  static constexpr double kLogCooling = -1.8;  ///< The noise ends at a sixth of that.
  static constexpr int kVariablesPerMove = 11;
  static constexpr int kLeastMoves = 10;

  /// The periods of a move may hang over either end of the day, so that every period is as likely to be among them.
  static LANE PairChoice choose(const Day& day, ScalarDraws& shared) {
    const int count = day.table.movable_count;
    const auto* movable = day.array<size_t>(day.table.movable);
    const int riser = shared.below(count);
    const int faller = (riser + 1 + shared.below(count - 1)) % count;
    const int reach = PairMove::kLongest - shared.below(PairMove::kLongest / 2);
    const int from = shared.below(day.periods + reach - 1) - (reach - 1);
    const int first = max(from, 0);
    const int length = min(from + reach, day.periods) - first;
    const int variant = shared.below(4);
    const bool forward = variant % 2 == 0;
    return {.riser = static_cast<int>(movable[riser]),
            .faller = static_cast<int>(movable[faller]),
            .start = forward ? first : first + length - 1,
            .direction = forward ? 1 : -1,
            .length = length,
            .riser_leaps = variant >= 2};
  }

  /// All lanes move the same pairs, so that they read the same curves.
  static LANE_CALL void move_pairs(const Member& m, ScalarDraws& shared, Column schedule, int count,
                                   CostAdjustment adjustment) {
    const Day day(m.problem());
    for (int k = 0; k < count && day.table.movable_count > 1; ++k) {
      const PairChoice choice = choose(day, shared);
      const Real shift = m.span(choice.start * day.units + choice.riser) * exp(m.draw.uniform(-8, 0));
      PairMove::StateCounts counts;
      PairMove(day, schedule, m.scratch().column(m.first), counts, choice, adjustment).run(m.draw, shift);
    }
  }
};

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
