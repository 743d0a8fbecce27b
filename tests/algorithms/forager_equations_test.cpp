// Methods that mix local moves with long random ones: cuckoos, squirrels, sparrows, rabbits and prairie dogs.
#include "tests/algorithms/equations.hpp"

namespace gridswarm::testing {
namespace {

/// Rajabioun (2011), with a fixed population.
void cuckoo_optimisation(Replay& s) {
  const double radius = s.parameter("radius", 5);
  const double motion = s.parameter("motion", 2);
  for (s.scatter(); s.next_generation();) {
    for (int egg = 0; egg < s.parameter("eggs", 3); ++egg) {
      s.phase(Accept::kIfBetter, [&](PlainMember& m) {
        const double r = m.draw.uniform();
        for (int j = 0; j < s.d; ++j) m.y[j] = m.x[j] + m.draw.sign() * r * radius * s.span(j) / s.n;
      });
    }
    s.phase(Accept::kAlways, [&](PlainMember& m) {
      for (int j = 0; j < s.d; ++j) m.y[j] = m.x[j] + motion * m.draw.uniform() * (s.g[j] - m.x[j]);
    });
  }
}
const EquationsTest kCoaTest("coa", cuckoo_optimisation, {{"eggs", 1}, {"radius", 0.8}, {"motion", 1.3}});

/// Yang and Deb (2009).
void cuckoo_search(Replay& s) {
  const double step = s.parameter("step", 0.01);
  const double discovery = s.parameter("discovery", 0.25);
  for (s.scatter(); s.next_generation();) {
    s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      for (int j = 0; j < s.d; ++j) {
        const double levy = m.draw.levy();
        m.y[j] = m.x[j] + step * levy * m.draw.normal() * (m.x[j] - s.g[j]);
      }
    });
    const double r = s.shared_draws().uniform();
    s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      const Point& a = s.x[m.draw.below(s.n)];
      const Point& b = s.x[m.draw.below(s.n)];
      for (int j = 0; j < s.d; ++j) {
        if (s.branch("is rebuilt", m.draw.uniform() >= discovery)) m.y[j] = m.x[j] + r * (a[j] - b[j]);
      }
    });
  }
}
const EquationsTest kCuckooSearchTest("cuckoo-search", cuckoo_search, {{"step", 0.3}, {"discovery", 0.6}});

/// Jain, Singh and Rani (2019). The member of rank 0 sits on the hickory tree, and the next three on acorn trees.
void squirrels(Replay& s) {
  const double glide = s.parameter("gliding", 1.9) * s.parameter("height", 8) / 10.8;
  const bool diagonal = s.parameter("diagonal", 0) == 1;
  for (s.scatter(); s.next_generation();) {
    const std::vector<int> order = s.best_first();
    double season = 0;
    for (int k = 1; k <= 3; ++k) season = std::hypot(season, distance_between(s.x[order[k]], s.x[order[0]]));
    const bool spring = season < 1e-5 / pow(365, 2.5 * s.tau);
    s.phase(Accept::kAlways, [&](PlainMember& m) {
      const bool to_acorn = s.branch("seeks an acorn tree", m.draw.chance(0.5) && m.rank > 3);
      const int acorn = m.draw.whole(1, 3);
      const Point& tree = s.x[order[to_acorn ? acorn : 0]];
      const bool hunted = m.draw.chance(s.parameter("predator", 0.1)) && m.rank > 0;
      const double lift = m.draw.uniform(0.675, 1.5);
      const double along_diagonal = m.draw.uniform();
      for (int j = 0; j < s.d; ++j) {
        const double place = diagonal ? along_diagonal : m.draw.uniform();
        const double levy = spring ? m.draw.levy() : 0;
        if (s.branch("relocates in spring", to_acorn && spring)) {
          m.y[j] = s.low[j] + 0.01 * levy * s.span(j);
        } else if (s.branch("flees", hunted)) {
          m.y[j] = s.low[j] + place * s.span(j);
        } else {
          m.y[j] = m.x[j] + glide * lift * (tree[j] - m.x[j]);
        }
      }
    });
  }
}

/// Spring comes once the best four are close. In so small a box they stay near that limit, now inside and now outside.
Landscape tiny_cone() {
  return {{-1e-5, -2e-5}, {2e-5, 1e-5}, [](const Point& x) { return std::hypot(x[0], x[1]); }};
}
const EquationsTest kSquirrelTest("squirrel", squirrels,
                                  {{"predator", 0.3}, {"height", 5}, {"gliding", 1.5}, {"diagonal", 1}},
                                  {{"a tiny box", tiny_cone(), 12, 400}});

/// Xue and Shen (2020).
void sparrows(Replay& s) {
  const int producers = std::max(1, rounded(s.parameter("producers", 0.2) * s.n));
  for (s.scatter(); s.next_generation();) {
    const int worst = s.best_first().back();
    const bool safe = s.shared_draws().chance(s.parameter("safety", 0.8));
    s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      const int i = m.rank + 1;
      const bool scouts = m.draw.chance(s.parameter("scouts", 20) / s.n);
      const double k = m.draw.uniform(-1, 1);
      const double alpha = m.draw.uniform();
      const double q = m.draw.normal();
      double offset = 0;
      for (int j = 0; j < s.d; ++j) offset += m.draw.sign() * abs(m.x[j] - s.g[j]) / s.d;
      for (int j = 0; j < s.d; ++j) {
        const double x = m.x[j];
        const double g = s.g[j];
        const double w = s.x[worst][j];
        const double beta = m.draw.normal();
        if (s.branch("scouts", scouts)) {
          m.y[j] = s.branch("at the edge", m.f > s.f_g) ? g + beta * abs(x - g)
                                                        : x + k * abs(x - w) / (m.f - s.f[worst] + 1e-50);
        } else if (s.branch("produces", i <= producers)) {
          m.y[j] = s.branch("is safe", safe) ? x * exp(-i / (alpha * s.generations)) : x + q;
        } else {
          m.y[j] = s.branch("starves", 2 * i > s.n) ? q * exp((w - x) / (i * i)) : g + offset;
        }
      }
    });
  }
}
const EquationsTest kSparrowTest("sparrow", sparrows, {{"producers", 0.1}, {"safety", 0.5}, {"scouts", 1.5}});

/// Wang et al. (2022).
void rabbits(Replay& s) {
  for (s.scatter(); s.next_generation();) {
    const double elapsed = (s.t - 1.0) / s.generations;
    s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      const double length = (std::numbers::e - exp(elapsed * elapsed)) * sin(m.draw.uniform(0, 2 * pi));
      const int always_runs = m.draw.below(s.d);
      const double running_share = m.draw.uniform();
      const double energy = 4 * (1 - s.tau) * log(1 / m.draw.uniform());
      const Point& w = s.x[m.draw.below_except(s.n, {m.i})];
      const bool perturbed = m.draw.chance(0.05);
      const double normal = m.draw.normal();
      const int dug = m.draw.below(s.d);
      const double r4 = m.draw.uniform();
      for (int j = 0; j < s.d; ++j) {
        const double x = m.x[j];
        const double r = s.branch("runs", m.draw.chance(running_share) || j == always_runs) ? length : 0;
        if (s.branch("forages", energy > 1)) {
          m.y[j] = w[j] + r * (x - w[j]) + (s.branch("is perturbed", perturbed) ? normal : 0);
        } else {
          const double burrow = s.branch("digs", j == dug) ? x + (1 - elapsed) * normal * x : x;
          m.y[j] = x + r * (r4 * burrow - x);
        }
      }
    });
  }
}
const EquationsTest kAroTest("aro", rabbits);

/// Ezugwu et al. (2022). Each quarter of the run has a move of its own.
void prairie_dogs(Replay& s) {
  const double rho = s.parameter("rho", 0.005);
  const double alarm = s.parameter("alarm", 0.1);
  for (s.scatter(); s.next_generation();) {
    const double strength = 1.5 * pow(1 - s.tau, 2 * s.tau) * (s.t % 2 == 0 ? -1 : 1);
    const double shared_normal = s.shared_draws().normal();
    s.phase(Accept::kIfBetter, [&](PlainMember& m) {
      const double average = std::accumulate(m.x.begin(), m.x.end(), 0.0) / s.d;
      for (int j = 0; j < s.d; ++j) {
        const double g = s.g[j];
        const auto colony_effect = [&] {
          const double w = s.x[m.draw.below(s.n)][j];
          return m.draw.uniform() * (g - w) / (g + kEps);
        };
        if (s.branch("the first quarter", 4 * s.t < s.generations)) {
          const double food = g * (rho + (m.x[j] - average) / (g * s.span(j) + kEps));
          const double cpd = colony_effect();
          m.y[j] = g - alarm * food - cpd * m.draw.levy();
        } else if (s.branch("the second quarter", 4 * s.t < 2 * s.generations)) {
          const double w = s.x[m.draw.below(s.n)][j];
          m.y[j] = g * w * strength * shared_normal * m.draw.levy();
        } else if (s.branch("the third quarter", 4 * s.t < 3 * s.generations)) {
          m.y[j] = g * strength * m.draw.uniform();
        } else {
          const double cpd = colony_effect();
          m.y[j] = g - cpd * m.draw.uniform();
        }
      }
    });
  }
}
const EquationsTest kPdoTest("pdo", prairie_dogs, {{"rho", 0.2}, {"alarm", 0.6}});

}  // namespace
}  // namespace gridswarm::testing
