// The random numbers of a search, from a generator of the tests' own and the standard library's functions.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

namespace gridswarm::testing {

using PhiloxWords = std::array<std::uint32_t, 4>;

/// Philox4x32-10 (Salmon et al. 2011).
inline PhiloxWords plain_philox(PhiloxWords counter, std::uint64_t key) {
  auto [a, b, c, d] = counter;
  auto low_key = static_cast<std::uint32_t>(key);
  auto high_key = static_cast<std::uint32_t>(key >> 32);
  for (int round = 0; round < 10; ++round, low_key += 0x9E3779B9, high_key += 0xBB67AE85) {
    const std::uint64_t first = std::uint64_t{0xD2511F53} * a;
    const std::uint64_t second = std::uint64_t{0xCD9E8D57} * c;
    a = static_cast<std::uint32_t>(second >> 32) ^ b ^ low_key;
    b = static_cast<std::uint32_t>(second);
    c = static_cast<std::uint32_t>(first >> 32) ^ d ^ high_key;
    d = static_cast<std::uint32_t>(first);
  }
  return {a, b, c, d};
}

/// Draws from the words of consecutive counters. Make each draw in a statement of its own, since compilers order the
/// operands of one expression differently.
class PlainDraws {
 public:
  PlainDraws(std::uint64_t seed, PhiloxWords counter) : seed_(seed), counter_(counter) {}

  std::uint32_t word() {
    if (used_ == words_.size()) {
      words_ = plain_philox(counter_, seed_);
      ++counter_[0];
      used_ = 0;
    }
    return words_[used_++];
  }

  double uniform() { return (word() + 0.5) * 0x1p-32; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  bool chance(double probability) { return uniform() < probability; }
  double sign() { return chance(0.5) ? 1 : -1; }

  /// `kCount` uniform values from one word, each the middle of one of 2^(32 / kCount) equal steps. Highest bits first.
  template <int kCount>
  std::array<double, kCount> coarse_uniforms() {
    constexpr int kDigits = 32 / kCount;
    std::array<double, kCount> values{};
    std::uint32_t bits = word();
    for (double& value : values) {
      value = ((bits >> (32 - kDigits)) + 0.5) / (1 << kDigits);
      bits <<= kDigits;
    }
    return values;
  }

  /// From 0 to count - 1.
  int below(int count) { return static_cast<int>(std::uint64_t{word()} * count >> 32); }
  /// Both ends are included.
  int whole(int low, int high) { return low + below(high - low + 1); }
  /// From 0 to count - 1, but none of `excluded`, which differ from each other.
  int below_except(int count, std::vector<int> excluded) {
    int choice = below(count - static_cast<int>(excluded.size()));
    std::ranges::sort(excluded);
    for (const int skipped : excluded) choice += choice >= skipped ? 1 : 0;
    return choice;
  }

  /// Box and Muller (1958).
  double normal() {
    const double radius = rayleigh(1);
    return radius * cosine();
  }

  double cauchy() { return static_cast<double>(std::tan(kLongPi * (uniform() - 0.5))); }

  /// Mantegna (1994), for the exponent 1.5.
  double levy() {
    constexpr double kBeta = 1.5;
    static const double sigma = std::pow(std::tgamma(1 + kBeta) * std::sin(std::numbers::pi * kBeta / 2) /
                                             (std::tgamma((1 + kBeta) / 2) * kBeta * std::pow(2, (kBeta - 1) / 2)),
                                         1 / kBeta);
    const double u = sigma * normal();
    return u / std::pow(std::abs(normal()), 1 / kBeta);
  }

  double exponential(double mean) { return -mean * std::log(uniform()); }
  double rayleigh(double scale) { return scale * std::sqrt(-2 * std::log(uniform())); }
  double weibull(double scale, double shape) { return scale * std::pow(-std::log(uniform()), 1 / shape); }

  /// The a-th smallest of a + b - 1 uniform values.
  double beta(int a, int b) {
    std::vector<double> values(a + b - 1);
    for (double& value : values) value = uniform();
    std::ranges::sort(values);
    return values[a - 1];
  }

  /// Bailey (1994).
  double student(double degrees_of_freedom) {
    const double direction = cosine();
    return direction * std::sqrt(degrees_of_freedom * (std::pow(uniform(), -2 / degrees_of_freedom) - 1));
  }

 private:
  /// Some equations divide by a draw, so the angles have extra digits: a cosine near 0 must keep its precision.
  static constexpr long double kLongPi = std::numbers::pi_v<long double>;

  double cosine() { return static_cast<double>(std::cos(2 * kLongPi * uniform())); }

  std::uint64_t seed_;
  PhiloxWords counter_;
  PhiloxWords words_{};
  std::size_t used_ = words_.size();
};

}  // namespace gridswarm::testing
