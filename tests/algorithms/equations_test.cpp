// The five papers' algorithms, worked from their equations (numbered as in each paper, and read as
// docs/reference/algorithms.md says) with the kernels' uniform numbers. Every trial of four small generations is
// compared.
#include <gtest/gtest.h>

#include <array>

#include "tests/algorithms/plain_search.hpp"

namespace gridswarm::testing {
namespace {

using std::abs, std::exp, std::log, std::pow, std::sin, std::sqrt, std::numbers::pi;
constexpr int kN = PlainSearch::kN;
constexpr int kD = PlainSearch::kD;
constexpr int kT = PlainSearch::kT;

/// Twenty seeds, so that every branch is taken.
void expect_same_trials(const std::string& name, int most_phases, const std::function<void(PlainSearch&)>& work,
                        const std::map<std::string, double>& parameters = {}) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    PlainSearch plain(seed, most_phases);
    work(plain);
    const Record record = record_search(
        plain.box, {.algorithm = name, .seed = seed, .population = kN, .iterations = kT, .parameters = parameters});
    ASSERT_EQ(record.trials.size(), plain.trials.size()) << name;
    for (std::size_t k = 0; k < plain.trials.size(); ++k) {
      for (int j = 0; j < kD; ++j) {
        ASSERT_NEAR(record.trials[k][j], plain.trials[k][j], 1e-9) << name << ", seed " << seed << ", trial " << k;
      }
    }
    EXPECT_NEAR(record.best, plain.f_g, 1e-9) << name;
  }
}

double aroma(double t, double u, double h) {
  const double sigma_y = 50 - 10 * t / kT;                                              // (17)
  const double sigma_z = sin(pi * t / kT) + 40 * exp(-t / kT) - 10 * log(pi * t / kT);  // (18)
  return 100 / (pi * u * sigma_y * sigma_z) * exp(-h * h / (2 * sigma_z * sigma_z));    // (14)
}

void pangolin(PlainSearch& s, const std::function<double(Dice&)>& draw_w, bool shared_levy = false) {
  s.scatter();
  Point ant = s.g;
  double f_ant = INFINITY;
  while (s.next_generation()) {
    for (int i = 0; i < kN; ++i) {
      if (s.f[i] > s.f_g && s.f[i] < f_ant) std::tie(ant, f_ant) = std::pair(s.x[i], s.f[i]);
    }
    Dice run = s.preparing_dice();
    const double walked = sqrt(2 * 0.6 * run.below(kN) / kN);
    const std::array walk{run.randn(), run.randn(), run.randn()};
    const double a = walked * std::hypot(walk[0], walk[1], walk[2]);  // (26, 27)
    const std::array r{run.rand(), run.rand(), run.rand()};
    const double c1 = (2 - s.t * 2.0 / kT) * (1 + draw_w(run) * (1 - s.tau()));  // (44, 45)
    s.phase(PlainSearch::kReplace, [&](int i, Dice& dice, Point& y) {
      const int when = 1 + dice.below(kT);
      const double u = 2 + dice.rand();                                                 // (15)
      const double m = aroma(when, u, dice.rand() / 2);                                 // (16)
      const double cm = (m - aroma(1, 3, 0.5)) / (aroma(kT, 2, 0) - aroma(1, 3, 0.5));  // (19)
      const double lambda = 0.1 * dice.rand();
      const double e = exp(-lambda * 0.2 * dice.rand() * s.t * (1 + log((s.t * pi + kT) / kT)));  // (29, 30)
      const double a1 = lambda * (2 * e * dice.rand() - e);                                       // (28)
      const double levy = shared_levy ? s.shared_dice().levy() : dice.levy();
      const double r1 = dice.rand();
      const double r_cubed = r[2] * (r[0] + r[1]) / 2 * dice.rand();
      const double angle = dice.rand() * pi;
      for (int j = 0; j < kD; ++j) {
        const double x = s.x[i][j];
        const double g = s.g[j];
        const double cotangent = std::tan(pi * (dice.rand() - 0.5));
        if (cm >= 0.2 && r1 <= 0.5) {
          const double xa = x + ant[j] - a1 * abs(a * ant[j] - g);                         // (24, 25)
          const double xm = x + g - a1 * (abs(c1 * xa - x) - levy * (1 - s.tau()));        // (31, 32)
          y[j] = (xm + xa) / 2 + r_cubed * sin(xa * exp(s.tau())) * cotangent / (4 * pi);  // (36)
        } else if (cm < 0.3) {
          y[j] = c1 * sin(c1 * x + a1 * abs(g - levy * abs(levy * g - x)));  // (37, 38, 43)
        } else if (cm < 0.6) {
          y[j] = c1 * (x - a1 * abs(g - exp(-a) * angle * abs(a * g - x)));  // (39, 40, 43)
        } else {
          y[j] = c1 * (x + a1 * abs(g - abs(c1 * g - x)));  // (41-43)
        }
      }
    });
  }
}

double third_of_seven(Dice& dice) {
  std::array<double, 7> values{};
  for (double& value : values) value = dice.rand();
  std::ranges::sort(values);
  return values[2];
}

TEST(Equations, Pangolins) {
  const std::map<std::string, std::function<double(Dice&)>> table_one = {
      {"cpo", [](Dice& /*dice*/) { return 0.0; }},
      {"icpo1", &Dice::rand},
      {"icpo2", third_of_seven},
      {"icpo3", [](Dice& dice) { return -0.2 * log(dice.rand()); }},
      {"icpo4", [](Dice& dice) { return 0.5 + 0.1938 * dice.randn(); }},
      {"icpo5", [](Dice& dice) { return 0.27 * sqrt(-2 * log(dice.rand())); }},
      {"icpo6", [](Dice& dice) { return 0.1 * pow(-log(dice.rand()), 1 / 0.9); }}};
  for (const auto& row : table_one) {
    expect_same_trials(row.first, 1, [&](PlainSearch& s) { pangolin(s, row.second); });
  }
  expect_same_trials("icpo1", 1, [](PlainSearch& s) { pangolin(s, &Dice::rand, true); }, {{"shared_levy", 1}});
}

void pathfinder(PlainSearch& s, bool improved) {
  for (Point previous = s.g; s.next_generation();) {
    const Point g = s.g;
    const std::vector<int> order = s.best_first();
    const double sigma = improved ? 0.9 - pow(s.tau(), 3) * (0.9 - 0.4) : 1;  // (13)
    Dice run = s.shared_dice();
    const double theta = run.between(1, 2);
    const double lambda = run.between(1, 2);
    s.phase(PlainSearch::kGreedy, [&](int i, Dice& dice, Point& y) {
      const Point& x = s.x[i];
      const bool corrects = improved && dice.rand() < 0.5;
      const double correction = improved ? exp((s.f_g - s.f[i]) * dice.rand()) : 0;
      const Point& ahead = i == order[0] ? x : s.x[*(std::ranges::find(order, i) - 1)];
      double distance = 0;
      for (int j = 0; j < kD; ++j) distance = std::hypot(distance, x[j] - ahead[j]);
      for (int j = 0; j < kD; ++j) {
        const std::array r{dice.rand(), dice.rand(), dice.between(-1, 1)};
        if (i == order[0]) {
          y[j] = sigma * g[j] + 2 * r[0] * (g[j] - previous[j]) + r[2] * exp(-2.0 * s.t / kT);  // (9, 13)
        } else if (corrects) {
          y[j] = sigma * x[j] + (g[j] - x[j]) * correction;  // (14)
        } else {
          y[j] = sigma * x[j] + theta * r[0] * (ahead[j] - x[j]) + lambda * r[1] * (g[j] - x[j]) +
                 (1 - s.tau()) * r[2] * distance;  // (10, 13)
        }
      }
    });
    previous = g;
  }
}

TEST(Equations, Pathfinders) {
  expect_same_trials("pfa", 1, [](PlainSearch& s) {
    s.scatter();
    pathfinder(s, false);
  });
  expect_same_trials("ipfa", 1, [](PlainSearch& s) {
    s.phase(PlainSearch::kReplace, [&](int /*i*/, Dice& dice, Point& y) {
      double a = dice.rand();
      for (int j = 0; j < kD; ++j) {
        y[j] = s.box.low[j] + a * s.span(j);
        a = a < 0.4 ? a / 0.4 : (1 - a) / (1 - 0.4);  // (12)
      }
    });
    pathfinder(s, true);
  });
}

void cheetah(PlainSearch& s, bool modified) {
  s.scatter();
  if (modified) {
    s.phase(PlainSearch::kGreedy, [&](int i, Dice& /*dice*/, Point& y) {
      for (int j = 0; j < kD; ++j) y[j] = s.box.high[j] + s.box.low[j] - s.x[i][j];  // (16)
    });
  }
  while (s.next_generation()) {
    const double left = 1 - s.tau();
    const double gamma = (exp(4 * left) - exp(-4 * left)) / pow(exp(2 * left) + exp(-2 * left), 2);  // (19)
    s.phase(PlainSearch::kGreedy, [&](int i, Dice& dice, Point& y) {
      int neighbour = dice.below(kN - 1);
      if (neighbour >= i) ++neighbour;
      for (int j = 0; j < kD; ++j) {
        const std::array choice{dice.rand(), dice.rand(), dice.rand()};
        const double r = dice.randn();
        if (choice[0] < 0.5) continue;  // (12)
        if (exp(2 * left) * choice[1] > 3 * choice[2]) {
          y[j] += 0.001 * s.tau() * s.span(j) / r;  // (10, 11)
        } else {
          const double turning = modified ? gamma : pow(abs(r), exp(r / 2)) * sin(2 * pi * r);  // (14)
          y[j] = s.g[j] + turning * (s.x[neighbour][j] - s.x[i][j]);                            // (13, 15, 17)
        }
      }
    });
  }
}

TEST(Equations, Cheetahs) {
  expect_same_trials("co", 1, [](PlainSearch& s) { cheetah(s, false); });
  expect_same_trials("mco", 2, [](PlainSearch& s) { cheetah(s, true); });
}

TEST(Equations, Pelican) {
  expect_same_trials("poa", 2, [](PlainSearch& s) {
    for (s.scatter(); s.next_generation();) {
      const int prey = s.shared_dice().below(kN);
      s.phase(PlainSearch::kGreedy, [&](int i, Dice& dice, Point& y) {
        const double rand = dice.rand();
        const int intensity = 1 + dice.below(2);
        for (int j = 0; j < kD; ++j) {
          y[j] += s.f[prey] < s.f[i] ? rand * (s.x[prey][j] - intensity * y[j]) : rand * (y[j] - s.x[prey][j]);  // (7)
        }
      });
      s.phase(PlainSearch::kGreedy, [&](int /*i*/, Dice& dice, Point& y) {
        for (double& value : y) value += 0.2 * (1 - s.tau()) * (2 * dice.rand() - 1) * value;  // (9)
      });
    }
  });
}

void improved_pelican_generation(PlainSearch& s) {
  s.phase(PlainSearch::kGreedy, [&](int i, Dice& dice, Point& y) {
    const int prey = dice.below(kN);
    const double rand = dice.rand();
    const int intensity = 1 + dice.below(2);
    for (int j = 0; j < kD; ++j) {
      const double x = y[j];
      const double p = s.x[prey][j];
      const double r1 = dice.rand();
      const double r2 = dice.between(0, 2 * pi);
      y[j] =
          s.f[prey] < s.f[i] ? x + rand * (p - intensity * x) : r1 * x + (1 - r1) * p + sin(r2) * (x - p);  // (7, 13)
    }
  });
  const double quality = pow(s.t, (2 * s.shared_dice().rand() - 1) / pow(1 - kT, 2));  // (15)
  s.phase(PlainSearch::kGreedy, [&](int /*i*/, Dice& dice, Point& y) {
    for (int j = 0; j < kD; ++j) {
      const double pull = (2 * dice.rand() - 1) * (s.g[j] - y[j]);
      y[j] = quality * y[j] + pull + sin(dice.between(0, 2 * pi)) * 2 * (1 - s.tau());  // (14, 16)
    }
  });
  const Point best = s.g;
  for (int first = 0; first < kD; first += kN) {
    const auto vary = [&](int i, Dice& dice, Point& y) {
      const double cosine = std::cos(2 * pi * dice.rand());
      const double student = cosine * sqrt(25 * (pow(dice.rand(), -2.0 / 25) - 1));
      y = best;
      y[first + i] += student * dice.rand();  // (17)
    };
    s.phase(PlainSearch::kNever, vary, std::min(kN, kD - first));
  }
  const int leader = s.best_first()[0];
  s.x[leader] = s.g;
  s.f[leader] = s.f_g;
}

TEST(Equations, ImprovedPelican) {
  expect_same_trials("ipoa", 4, [](PlainSearch& s) {
    for (s.scatter(); s.next_generation();) improved_pelican_generation(s);
  });
}

void sine_cosine_generation(PlainSearch& s, bool improved) {
  const double r1 = 2 - s.t * 2.0 / kT;  // (2)
  s.phase(PlainSearch::kReplace, [&](int /*i*/, Dice& dice, Point& y) {
    const double levy = improved ? dice.levy() : 1;
    for (int j = 0; j < kD; ++j) {
      const bool sine = !improved || dice.rand() < 0.5;
      const double r2 = dice.between(0, 2 * pi);
      const double step = r1 * (sine ? sin(r2) : std::cos(r2)) * abs(dice.between(0, 2) * s.g[j] - y[j]);
      const double z = 2 * (y[j] - s.box.low[j]) / s.span(j) - 1;
      y[j] = improved ? levy * y[j] + (sine ? std::sinh(z) : std::cosh(z)) * step : y[j] + step;  // (10, 1)
    }
  });
}

TEST(Equations, SineCosines) {
  for (const bool improved : {false, true}) {
    expect_same_trials(improved ? "isca" : "sca", 1, [&](PlainSearch& s) {
      for (s.scatter(); s.next_generation();) sine_cosine_generation(s, improved);
    });
  }
}

void incremental_learning(PlainSearch& s, int elite, double alpha, int interval) {
  Point mean;
  Point deviation;
  for (int j = 0; j < kD; ++j) {
    mean.push_back(s.box.low[j] + s.span(j) / 2);
    deviation.push_back(s.span(j) / sqrt(12));
  }
  for (s.scatter(); s.next_generation();) {
    const std::vector<int> order = s.best_first();
    for (int j = 0; j < kD; ++j) {
      double centre = 0;
      double variance = 0;
      for (int k = 0; k < elite; ++k) centre += s.x[order[k]][j] / elite;
      for (int k = 0; k < elite; ++k) variance += pow(s.x[order[k]][j] - centre, 2) / elite;
      mean[j] = (1 - alpha) * mean[j] + alpha * centre;  // (12)
      deviation[j] = (1 - alpha) * deviation[j] + alpha * sqrt(variance);
    }
    if (s.t % interval != 0) {
      sine_cosine_generation(s, true);
      continue;
    }
    s.phase(PlainSearch::kReplace, [&](int /*i*/, Dice& dice, Point& y) {
      for (int j = 0; j < kD; ++j) y[j] = mean[j] + deviation[j] * dice.randn();
    });
  }
}

TEST(Equations, IncrementalLearning) {
  expect_same_trials("pbil", 1, [](PlainSearch& s) { incremental_learning(s, 2, 0.1, 1); });
  expect_same_trials("iscapbil", 1, [](PlainSearch& s) { incremental_learning(s, 4, 0.5, 3); },
                     {{"elite", 0.6}, {"interval", 3}});
}

/// The middle of the step that `digits` bits of the word name, the highest bits being part 0.
double part_of(std::uint32_t word, int digits, int part) {
  return ((word >> (32 - digits * (part + 1))) % (1U << digits) + 0.5) / (1U << digits);
}

TEST(Equations, DifferentialEvolution) {
  for (const double cr : {0.0, 0.33, 1.0}) {
    const auto evolve = [cr](PlainSearch& s) {
      s.scatter();
      while (s.next_generation()) {
        s.phase(PlainSearch::kGreedy, [&](int i, Dice& dice, Point& y) {
          std::vector<Point> others = s.x;
          others.erase(others.begin() + i);
          std::array<Point, 3> partners;
          for (Point& partner : partners) {
            const auto chosen = others.begin() + dice.below(static_cast<int>(others.size()));
            partner = *chosen;
            others.erase(chosen);
          }
          const int forced = dice.below(kD);
          const double heads = std::floor(128 * cr + dice.rand());
          std::uint32_t coins = 0;
          for (int j = 0; j < kD; ++j, coins /= 256) {
            if (j % 4 == 0) coins = dice.word();
            if (j == forced || coins % 128 >= 128 - heads)
              y[j] = partners[0][j] + 0.5 * (partners[1][j] - partners[2][j]);
          }
        });
      }
    };
    expect_same_trials("de", 1, evolve, {{"CR", cr}});
  }
}

TEST(Equations, ParticleSwarm) {
  expect_same_trials("pso", 1, [](PlainSearch& s) {
    s.scatter();
    std::vector<Point> v(kN, Point(kD));
    std::vector<Point> best = s.x;
    std::vector<double> best_f = s.f;
    while (s.next_generation()) {
      s.phase(PlainSearch::kReplace, [&](int i, Dice& dice, Point& y) {
        if (s.f[i] < best_f[i]) std::tie(best[i], best_f[i]) = std::pair(s.x[i], s.f[i]);
        for (int j = 0; j < kD; ++j) {
          const std::uint32_t word = dice.word();
          const double pull =
              2 * part_of(word, 16, 0) * (best[i][j] - y[j]) + 2 * part_of(word, 16, 1) * (s.g[j] - y[j]);
          v[i][j] = std::clamp(0.729 * (v[i][j] + pull), -0.2 * s.span(j), 0.2 * s.span(j));
          y[j] += v[i][j];
        }
      });
    }
  });
}

TEST(Equations, GreyWolves) {
  expect_same_trials("gwo", 1, [](PlainSearch& s) {
    s.scatter();
    std::vector<std::pair<double, Point>> seen;
    while (s.next_generation()) {
      for (int i = 0; i < kN; ++i) seen.emplace_back(s.f[i], s.x[i]);
      std::ranges::sort(seen);
      s.phase(PlainSearch::kReplace, [&](int i, Dice& dice, Point& y) {
        for (int j = 0; j < kD; ++j) {
          const std::array words{dice.word(), dice.word()};
          y[j] = 0;
          for (int k = 0; k < 3; ++k) {
            const double leader = seen[k].second[j];
            const double c = 2 - 2 * part_of(words[0], 10, k);
            const double a = 2 * (1 - s.tau()) * (2 * part_of(words[1], 10, k) - 1);
            y[j] += (leader - a * (s.x[i][j] - c * leader)) / 3;
          }
        }
      });
    }
  });
}

}  // namespace
}  // namespace gridswarm::testing
