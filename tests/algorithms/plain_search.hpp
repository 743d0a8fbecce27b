// A population search in plain scalar code and libm. It shares only the uniform random numbers with the kernels.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "tests/algorithms/recorded_search.hpp"

namespace gridswarm::testing {

class Dice {
 public:
  Dice(kernels::portable::StreamAddress address, int member) : source_(address, member) {}

  double rand() { return source_.uniform(); }
  double between(double low, double high) { return low + (high - low) * rand(); }
  int below(int count) { return static_cast<int>(rand() * count); }
  std::uint32_t word() { return static_cast<std::uint32_t>(rand() * 0x1p32); }
  double randn() {
    const double radius = std::sqrt(-2 * std::log(rand()));
    return radius * std::cos(2 * std::numbers::pi * rand());
  }
  double levy() {
    const double sigma = std::pow(
        std::tgamma(2.5) * std::sin(0.75 * std::numbers::pi) / (std::tgamma(1.25) * 1.5 * std::pow(2, 0.25)), 1 / 1.5);
    const double u = randn();
    return sigma * u / std::pow(std::abs(randn()), 1 / 1.5);
  }

 private:
  kernels::portable::ScalarDraws source_;
};

class PlainSearch {
 public:
  static constexpr int kN = 6;
  static constexpr int kD = 8;
  static constexpr int kT = 4;
  enum Acceptance { kReplace, kGreedy, kNever };

  Landscape box = lopsided_bowl(kD);
  std::vector<Point> x = std::vector<Point>(kN, Point(kD));
  std::vector<double> f = std::vector<double>(kN);
  Point g;
  double f_g = INFINITY;
  int t = 0;
  std::vector<Point> trials;

  PlainSearch(std::uint64_t seed, int most_phases) : seed_(seed), most_phases_(most_phases) {}

  [[nodiscard]] double tau() const { return 1.0 * t / kT; }
  [[nodiscard]] double span(int j) const { return box.high[j] - box.low[j]; }
  /// What the coming phase draws once for the run: beside the members, or before them.
  [[nodiscard]] Dice shared_dice() const { return dice(kernels::portable::Purpose::kShared, 0); }
  [[nodiscard]] Dice preparing_dice() const { return dice(kernels::portable::Purpose::kRunStage, 0); }

  [[nodiscard]] std::vector<int> best_first() const {
    std::vector<int> order(kN);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int i) { return f[i]; });
    return order;
  }

  bool next_generation() {
    phase_ = 0;
    return ++t <= kT;
  }

  /// `propose` gets the member, its dice and a copy of its point to change.
  void phase(Acceptance acceptance, const std::function<void(int, Dice&, Point&)>& propose, int count = kN) {
    std::vector<Point> y = x;
    for (int i = 0; i < count; ++i) {
      Dice own = dice(kernels::portable::Purpose::kPropose, i);
      propose(i, own, y[i]);
    }
    for (int i = 0; i < count; ++i) {
      for (int j = 0; j < kD; ++j) y[i][j] = std::clamp(y[i][j], box.low[j], box.high[j]);
      trials.push_back(y[i]);
      const double value = box.objective(y[i]);
      if (value < f_g) std::tie(g, f_g) = std::pair(y[i], value);
      if (acceptance == kReplace || (acceptance == kGreedy && value < f[i]))
        std::tie(x[i], f[i]) = std::pair(y[i], value);
    }
    ++phase_;
  }

  void scatter() {
    phase(kReplace, [&](int /*i*/, Dice& own, Point& y) {
      for (int j = 0; j < kD; ++j) y[j] = box.low[j] + own.rand() * span(j);
    });
  }

 private:
  [[nodiscard]] Dice dice(kernels::portable::Purpose purpose, int member) const {
    return {
        {seed_, static_cast<std::uint32_t>(purpose) << 30, static_cast<std::uint32_t>(t * most_phases_ + phase_), 0},
        member};
  }

  std::uint64_t seed_;
  int most_phases_;
  int phase_ = 0;
};

}  // namespace gridswarm::testing
