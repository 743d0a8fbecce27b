// The lane vocabulary for one lane: a CUDA thread, the portable target, and per-run code on every target.
// Each operation is exactly rounded and treats NaN and -0 as its twin in vector.hpp does.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#include "kernels/lanes/target.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

inline constexpr double kInfinity = __builtin_huge_val();

LANE double select(bool mask, double yes, double no) { return mask ? yes : no; }
LANE int select(bool mask, int yes, int no) { return mask ? yes : no; }
LANE bool any(bool mask) { return mask; }

/// If either is NaN, these give `b`.
LANE double min(double a, double b) { return a < b ? a : b; }
LANE double max(double a, double b) { return a > b ? a : b; }
LANE int min(int a, int b) { return a < b ? a : b; }
LANE int max(int a, int b) { return a > b ? a : b; }

LANE double fma(double a, double b, double c) { return ::fma(a, b, c); }
LANE double abs(double x) { return ::fabs(x); }
LANE double sqrt(double x) { return ::sqrt(x); }
LANE double floor(double x) { return ::floor(x); }
/// Ties go to the even neighbour.
LANE double nearest(double x) { return ::rint(x); }
/// x - nearest(x), for a finite x. The sign of a zero differs between targets.
LANE double past_nearest(double x) { return x - nearest(x); }
LANE bool is_nan(double x) { return x != x; }

LANE double to_real(int index) { return index; }
/// `whole` is a whole number that fits an int.
LANE int to_index(double whole) { return static_cast<int>(whole); }

LANE std::uint64_t bits_of(double x) {
  std::uint64_t bits = 0;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

LANE double from_bits(std::uint64_t bits) {
  double x = 0;
  memcpy(&x, &bits, sizeof x);
  return x;
}

/// 2^k for a whole k from -1022 to 1023.
LANE double power_of_two(double k) { return from_bits(bits_of(k + (0x1p52 + 1023)) << 52); }
/// For a positive normal x = mantissa * 2^exponent with the mantissa in [1, 2).
LANE double exponent_of(double x) { return from_bits(bits_of(x) >> 52 | bits_of(0x1p52)) - (0x1p52 + 1023); }
LANE double mantissa_of(double x) { return from_bits((bits_of(x) & 0xF'FFFF'FFFF'FFFF) | bits_of(1.0)); }

/// (word + 1/2) / 2^32, which is never 0 or 1.
LANE double to_unit_interval(std::uint32_t word) {
  return from_bits(std::uint64_t{word} << 20 | bits_of(1.0)) - (1 - 0x1p-33);
}
/// floor(word * count / 2^32)
LANE int to_index_below(std::uint32_t word, int count) {
  return static_cast<int>(std::uint64_t{word} * static_cast<std::uint32_t>(count) >> 32);
}
/// Tosses a coin in the top bit of each byte, with a chance of `heads` in 128. Coin `sure`, if there is one, shows
/// heads.
LANE std::uint32_t toss_four(std::uint32_t word, int heads, int sure) {
  return ((word & 0x7F7F7F7F) + heads * 0x01010101U) | (sure >= 0 && sure < 4 ? 0x80U << 8 * sure : 0);
}
LANE bool shows_heads(std::uint32_t coins, int coin) { return (coins & 0x80U << 8 * coin) != 0; }
/// 2^52 + (word & mask)
LANE double plus_two_to_the_52(std::uint32_t word, std::uint32_t mask) {
  return from_bits(bits_of(0x1p52) | (word & mask));
}

LANE double gather(const double* values, int index) { return values[index]; }

#ifndef GRIDSWARM_VECTOR
using Real = double;
using Mask = bool;
using Index = int;
using Word = std::uint32_t;
using Places = int;

inline constexpr int kWidth = 1;

/// On vectors, keeps the compiler from putting off the work that gives x.
LANE Real in_turn(Real x) { return x; }
LANE Index lane_numbers(int first) { return first; }
LANE Real load(const double* from) { return *from; }
LANE void store(double* to, Real value) { *to = value; }
LANE void store_where(Mask mask, double* to, Real value) {
  if (mask) *to = value;
}
LANE void scatter_where(Mask mask, double* values, Index index, Real value) {
  store_where(mask, values + index, value);
}
#endif

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
