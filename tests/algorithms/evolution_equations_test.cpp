// The genetic algorithm, differential evolution and L-SHADE.
#include "tests/algorithms/equations.hpp"

namespace gridswarm::testing {
namespace {

/// Binary tournaments, the simulated binary crossover of Deb and Agrawal (1995), polynomial mutation, and one elite.
void genetic_algorithm(Replay& s) {
  const double crossover = s.parameter("crossover", 0.9);
  const double eta_c = s.parameter("eta_c", 15);
  const double mutations = s.parameter("mutations", 1);
  const double eta_m = s.parameter("eta_m", 20);
  const auto tournament = [&](PlainDraws& draw) {
    const int first = draw.below(s.n);
    const int second = draw.below(s.n);
    return s.x[s.f[first] <= s.f[second] ? first : second];
  };
  for (s.scatter(); s.next_generation();) {
    s.phase(Accept::kAlways, [&](PlainMember& m) {
      const Point p = tournament(m.draw);
      const Point q = tournament(m.draw);
      const bool mates = s.branch("mates", m.draw.chance(crossover));
      for (int j = 0; j < s.d; ++j) {
        const bool crosses = s.branch("crosses", m.draw.chance(0.5) && mates);
        const double u = m.draw.uniform();
        const double beta = pow(s.branch("contracts", u < 0.5) ? 2 * u : 1 / (2 - 2 * u), 1 / (eta_c + 1));
        const double child = (p[j] + q[j]) / 2 + m.draw.sign() * beta * (p[j] - q[j]) / 2;
        const bool mutates = s.branch("mutates", m.draw.chance(mutations / s.d));
        const double sign = m.draw.sign();
        const double delta = sign * (1 - pow(m.draw.uniform(), 1 / (eta_m + 1)));
        m.y[j] = (crosses ? child : p[j]) + (mutates ? delta * s.span(j) : 0);
      }
      if (m.rank == 0) m.accept = Accept::kIfBetter;
    });
  }
}
const EquationsTest kGaTest("ga", genetic_algorithm,
                            {{"crossover", 0.6}, {"eta_c", 2}, {"mutations", 1.5}, {"eta_m", 7}});

/// DE/rand/1/bin of Storn and Price (1997).
void differential_evolution(Replay& s) {
  const double weight = s.parameter("F", 0.5);
  const double cr = s.parameter("CR", 0.9);
  for (s.scatter(); s.next_generation();) {
    s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      const int a = m.draw.below_except(s.n, {m.i});
      const int b = m.draw.below_except(s.n, {m.i, a});
      const int c = m.draw.below_except(s.n, {m.i, a, b});
      const int forced = m.draw.below(s.d);
      // Departure: the trial rounds CR at random to a multiple of 1/128, and a coordinate's draw is 7 bits of a byte.
      const double heads = std::floor(128 * cr + m.draw.uniform());
      std::uint32_t bytes = 0;
      for (int j = 0; j < s.d; ++j, bytes >>= 8) {
        if (j % 4 == 0) bytes = m.draw.word();
        if (s.branch("crosses", bytes % 128 >= 128 - heads) || s.branch("is forced to cross", j == forced)) {
          m.y[j] = s.x[a][j] + weight * (s.x[b][j] - s.x[c][j]);
        }
      }
    });
  }
}
const EquationsTest kDeTest("de", differential_evolution, {{"F", 0.8}, {"CR", 0.33}},
                            {{"the least CR", lopsided_bowl(9), 6, 8, Coordinates::kNative, {{"CR", 0}}},
                             {"the greatest CR", lopsided_bowl(9), 6, 8, Coordinates::kNative, {{"CR", 1}}}});

/// Tanabe and Fukunaga (2014).
class PlainLshade {
 public:
  explicit PlainLshade(Replay& s) : s_(s), memory_(rounded(s.parameter("memory", 6))) {}

  void generation() {
    const int n = rounded(s_.n * pow(4.0 / s_.n, (s_.t - 1.0) / s_.generations));
    const std::vector<int> order = keep_the_best(n);
    const int capacity = rounded(s_.parameter("archive_rate", 2.6) * n);
    if (s_.branch("the archive shrinks", std::ssize(archive_) > capacity)) archive_.resize(capacity);

    const std::vector<Point> parents = s_.x;
    const std::vector<double> before = s_.f;
    PlainDraws evictions = s_.run_draws();
    std::vector<Controls> tried;
    s_.phase(Accept::kUnlessWorse, [&](PlainMember& m) {
      tried.push_back(sample_controls(m));
      mutate_and_cross(m, tried.back(), order);
    });

    std::vector<Success> successes;
    for (int i = 0; i < n; ++i) {
      if (s_.f[i] >= before[i]) continue;
      // Departure: a gain counts as at most 1e300, so that leaving a point without a finite value has a weight.
      successes.push_back({tried[i], std::min(before[i] - s_.f[i], 1e300)});
      if (s_.branch("the archive has room", std::ssize(archive_) < capacity)) {
        archive_.push_back(parents[i]);
      } else {
        archive_[evictions.below(capacity)] = parents[i];
      }
    }
    if (s_.branch("a member succeeds", !successes.empty())) remember(successes);
  }

 private:
  struct Controls {
    double f = 0.5;
    double cr = 0.5;
    bool terminal = false;  ///< Of a cell of the memory: it gives CR = 0 for good.
  };

  struct Success {
    Controls controls;
    double gain;
  };

  /// Returns the member at each rank.
  /// Departure: the survivors are not renumbered by rank. The last member moves into each gap, and keeps its rank.
  std::vector<int> keep_the_best(int count) {
    std::vector<int> order = s_.best_first();
    for (int last = static_cast<int>(order.size()) - 1; last >= count; --last) {
      const int gap = order[last];
      s_.x[gap] = s_.x[last];
      s_.f[gap] = s_.f[last];
      std::ranges::replace(order, last, gap);
    }
    s_.x.resize(count);
    s_.f.resize(count);
    order.resize(count);
    return order;
  }

  Controls sample_controls(PlainMember& m) {
    const Controls& cell = memory_[m.draw.below(static_cast<int>(memory_.size()))];
    const double cr = std::clamp(cell.cr + 0.1 * m.draw.normal(), 0.0, 1.0);
    double f = cell.f + 0.1 * m.draw.cauchy();
    for (PlainDraws again = s_.redraws(m.i); s_.branch("F is redrawn", f <= 0);) f = cell.f + 0.1 * again.cauchy();
    return {s_.branch("F is capped", f > 1) ? 1 : f, s_.branch("the cell is terminal", cell.terminal) ? 0 : cr};
  }

  /// DE/current-to-pbest/1/bin.
  void mutate_and_cross(PlainMember& m, Controls controls, const std::vector<int>& order) {
    const int n = static_cast<int>(order.size());
    const Point& best = s_.x[order[m.draw.below(std::max(2, rounded(s_.parameter("best_share", 0.11) * n)))]];
    const int a = m.draw.below_except(n, {m.i});
    const int b = m.draw.below_except(n + static_cast<int>(archive_.size()), {m.i, a});
    const Point& xb = s_.branch("b is in the archive", b >= n) ? archive_[b - n] : s_.x[b];
    const int forced = m.draw.below(s_.d);
    for (int j = 0; j < s_.d; ++j) {
      if (!s_.branch("crosses", m.draw.chance(controls.cr) || j == forced)) continue;
      const double x = m.x[j];
      const double v = x + controls.f * (best[j] - x + s_.x[a][j] - xb[j]);
      m.y[j] = v;
      if (s_.branch("below the box", v < s_.low[j])) m.y[j] = (s_.low[j] + x) / 2;
      if (s_.branch("above the box", v > s_.high[j])) m.y[j] = (s_.high[j] + x) / 2;
    }
  }

  /// The next cell takes the weighted Lehmer means.
  void remember(const std::vector<Success>& successes) {
    const auto sum = [&](double Controls::* control, int power) {
      double total = 0;
      for (const auto& [controls, gain] : successes) total += gain * pow(controls.*control, power);
      return total;
    };
    Controls& cell = memory_[cursor_++ % memory_.size()];
    cell.f = sum(&Controls::f, 2) / sum(&Controls::f, 1);
    cell.terminal = cell.terminal || sum(&Controls::cr, 1) == 0;
    if (!cell.terminal) cell.cr = sum(&Controls::cr, 2) / sum(&Controls::cr, 1);
  }

  Replay& s_;
  std::vector<Controls> memory_;
  std::size_t cursor_ = 0;
  std::vector<Point> archive_;
};

void lshade(Replay& s) {
  PlainLshade search(s);
  for (s.scatter(); s.next_generation();) search.generation();
}
// A long run on a separable function drives CR to 0, which makes a cell terminal.
const EquationsTest kLshadeTest("lshade", lshade, {{"memory", 2}, {"best_share", 0.4}, {"archive_rate", 0.7}},
                                {{"a long run on ripples", rippled_bowl(10), 12, 400}});

}  // namespace
}  // namespace gridswarm::testing
