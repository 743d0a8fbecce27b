// Methods whose moves are set by the best points: wolves, whales, hawks, arithmetic, and a teacher.
#include "tests/algorithms/equations.hpp"

namespace gridswarm::testing {
namespace {

/// Mirjalili, Mirjalili and Lewis (2014).
void grey_wolves(Replay& s) {
  std::vector<std::pair<double, Point>> leaders;
  for (s.scatter(); s.next_generation();) {
    for (int i = 0; i < s.n; ++i) leaders.emplace_back(s.f[i], s.x[i]);
    std::ranges::stable_sort(leaders, {}, [](const auto& wolf) { return wolf.first; });
    leaders.resize(3);
    s.branch("a leader is no member", std::ranges::count(s.x, leaders.back().second) == 0);
    const double a = 2 * (1 - s.tau);
    s.phase(Accept::kAlways, [&](PlainMember& m) {
      for (int j = 0; j < s.d; ++j) {
        // Departure: each draw has 10 bits, and C w - x keeps its sign. A is symmetric, so the distribution is that of
        // w - A |C w - x|.
        const std::array r1 = m.draw.coarse_uniforms<3>();
        const std::array r2 = m.draw.coarse_uniforms<3>();
        m.y[j] = 0;
        for (int k = 0; k < 3; ++k) {
          const double w = leaders[k].second[j];
          const double big_c = 2 * (1 - r1[k]);
          const double big_a = a * (1 - 2 * r2[k]);
          m.y[j] += (w - big_a * (big_c * w - m.x[j])) / 3;
        }
      }
    });
  }
}
const EquationsTest kGwoTest("gwo", grey_wolves);

/// Mirjalili and Lewis (2016).
void whales(Replay& s) {
  for (s.scatter(); s.next_generation();) {
    s.phase(Accept::kAlways, [&](PlainMember& m) {
      const double a = 2 * (1 - s.tau) * m.draw.uniform(-1, 1);
      const double c = m.draw.uniform(0, 2);
      const double l = m.draw.uniform(-1 - s.tau, 1);
      const bool encircles = s.branch("encircles", m.draw.chance(0.5));
      for (int j = 0; j < s.d; ++j) {
        if (encircles) {
          const double w = s.branch("around the best", abs(a) < 1) ? s.g[j] : s.x[m.draw.below(s.n)][j];
          m.y[j] = w - a * abs(c * w - m.x[j]);
        } else {
          m.y[j] = s.g[j] + abs(s.g[j] - m.x[j]) * exp(l) * cos(2 * pi * l);
        }
      }
    });
  }
}
const EquationsTest kWoaTest("woa", whales);

PhaseOutcome hawks_chase(Replay& s) {
  const Point mean = s.mean();
  return s.phase(Accept::kAlways, [&](PlainMember& m) {
    const double e = 2 * (1 - s.tau) * m.draw.uniform(-1, 1);
    const double jump = m.draw.uniform(0, 2);
    const bool heads = m.draw.chance(0.5);
    const Point& w = s.x[m.draw.below(s.n)];
    const double r1 = m.draw.uniform();
    const double r2 = m.draw.uniform();
    for (int j = 0; j < s.d; ++j) {
      const double x = m.x[j];
      const double g = s.g[j];
      if (s.branch("explores", abs(e) >= 1)) {
        m.y[j] = s.branch("perches by a hawk", heads) ? w[j] - r1 * abs(w[j] - 2 * r2 * x)
                                                      : g - mean[j] - r1 * (s.low[j] + r2 * s.span(j));
      } else if (s.branch("a soft siege", abs(e) >= 0.5)) {
        m.y[j] = s.branch("a soft dive", heads) ? g - e * abs(jump * g - x) : g - x - e * abs(jump * g - x);
      } else {
        m.y[j] = s.branch("a hard dive", heads) ? g - e * abs(jump * g - mean[j]) : g - e * abs(g - x);
      }
    }
    if (abs(e) < 1 && heads) m.accept = Accept::kIfBetter;
  });
}

/// Heidari et al. (2019).
void harris_hawks(Replay& s) {
  for (s.scatter(); s.next_generation();) {
    const PhaseOutcome chase = hawks_chase(s);
    // A hawk whose trial was refused tries again from there. The others make the same move, but it is ignored.
    const PhaseOutcome dive = s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      for (int j = 0; j < s.d; ++j) {
        const double size = m.draw.uniform();
        m.y[j] = chase.trials[m.i][j] + size * m.draw.levy();
      }
      if (s.branch("idles", chase.accepted[m.i])) m.accept = Accept::kIgnored;
    });
    s.branch("an ignored trial beats g", std::ranges::min(dive.values) < s.f_g);
  }
}
const EquationsTest kHhoTest("hho", harris_hawks);

/// Abualigah et al. (2021).
void arithmetic(Replay& s) {
  const double mu = s.parameter("mu", 0.499);
  const double moa_min = s.parameter("moa_min", 0.2);
  const double moa_max = s.parameter("moa_max", 1);
  for (s.scatter(); s.next_generation();) {
    const double moa = moa_min + s.tau * (moa_max - moa_min);
    const double mop = 1 - pow(s.tau, 1 / s.parameter("alpha", 5));
    s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      for (int j = 0; j < s.d; ++j) {
        const double g = s.g[j];
        const double w = s.low[j] + mu * s.span(j);
        if (s.branch("scales", m.draw.chance(moa))) {
          m.y[j] = s.branch("divides", m.draw.chance(0.5)) ? g / (mop + kEps) * w : g * mop * w;
        } else {
          m.y[j] = s.branch("subtracts", m.draw.chance(0.5)) ? g - mop * w : g + mop * w;
        }
      }
    });
  }
}
const EquationsTest kAoaTest("aoa", arithmetic, {{"alpha", 2}, {"mu", 0.3}, {"moa_min", 0.4}, {"moa_max", 0.7}});

/// Rao, Savsani and Vakharia (2011).
void teaching_and_learning(Replay& s) {
  for (s.scatter(); s.next_generation();) {
    const Point mean = s.mean();
    s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      const int teaching_factor = m.draw.whole(1, 2);
      for (int j = 0; j < s.d; ++j) m.y[j] = m.x[j] + m.draw.uniform() * (s.g[j] - teaching_factor * mean[j]);
    });
    s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      const int k = m.draw.below_except(s.n, {m.i});
      const bool better = s.branch("the peer is better", s.f[k] < m.f);
      for (int j = 0; j < s.d; ++j) {
        m.y[j] = m.x[j] + m.draw.uniform() * (better ? s.x[k][j] - m.x[j] : m.x[j] - s.x[k][j]);
      }
    });
  }
}
const EquationsTest kTlboTest("tlbo", teaching_and_learning);

}  // namespace
}  // namespace gridswarm::testing
