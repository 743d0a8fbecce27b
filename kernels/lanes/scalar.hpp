// The lane vocabulary for one lane: a CUDA thread, the portable target, and per-run code on every target.
// Each operation is exactly rounded and treats NaN and -0 as its twin in vector.hpp does.
#pragma once

#include "kernels/lanes/integers.hpp"
#include "kernels/lanes/target.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

inline constexpr double kInfinity = __builtin_bit_cast(double, 0x7FF0000000000000ULL);
inline constexpr double kNan = __builtin_bit_cast(double, 0x7FF8000000000000ULL);

LANE double select(bool mask, double yes, double no) { return mask ? yes : no; }
LANE int select(bool mask, int yes, int no) { return mask ? yes : no; }
LANE bool any(bool mask) { return mask; }

/// If either is NaN, these give `b`.
LANE double min(double a, double b) { return a < b ? a : b; }
LANE double max(double a, double b) { return a > b ? a : b; }
LANE int min(int a, int b) { return a < b ? a : b; }
LANE int max(int a, int b) { return a > b ? a : b; }

struct WordProduct {
  uint32_t high;
  uint32_t low;
};

// What each compiler has built in. `nearest` rounds ties to the even neighbour.
#ifdef __CUDACC__
LANE double fma(double a, double b, double c) { return ::fma(a, b, c); }
LANE double abs(double x) { return ::fabs(x); }
LANE double sqrt(double x) { return ::sqrt(x); }
LANE double floor(double x) { return ::floor(x); }
LANE double nearest(double x) { return ::rint(x); }
LANE uint64_t bits_of(double x) { return static_cast<uint64_t>(__double_as_longlong(x)); }
LANE double from_bits(uint64_t bits) { return __longlong_as_double(static_cast<long long>(bits)); }
LANE WordProduct full_product(uint32_t a, uint32_t b) { return {__umulhi(a, b), a * b}; }
#else
LANE double fma(double a, double b, double c) { return __builtin_fma(a, b, c); }
LANE double abs(double x) { return __builtin_fabs(x); }
LANE double sqrt(double x) { return __builtin_sqrt(x); }
LANE double floor(double x) { return __builtin_floor(x); }
LANE double nearest(double x) { return __builtin_rint(x); }
LANE uint64_t bits_of(double x) { return __builtin_bit_cast(uint64_t, x); }
LANE double from_bits(uint64_t bits) { return __builtin_bit_cast(double, bits); }
LANE WordProduct full_product(uint32_t a, uint32_t b) {
  const uint64_t product = uint64_t{a} * b;
  return {static_cast<uint32_t>(product >> 32), static_cast<uint32_t>(product)};
}
#endif

/// x - nearest(x), for a finite x. The sign of a zero differs between targets.
LANE double past_nearest(double x) { return x - nearest(x); }
LANE bool is_nan(double x) { return x != x; }

LANE double to_real(int index) { return index; }
/// `whole` is a whole number that fits an int.
LANE int to_index(double whole) { return static_cast<int>(whole); }

/// 2^k for a whole k from -1022 to 1023.
LANE double power_of_two(double k) { return from_bits(bits_of(k + (0x1p52 + 1023)) << 52); }
/// For a positive normal x = mantissa * 2^exponent with the mantissa in [1, 2).
LANE double exponent_of(double x) { return from_bits(bits_of(x) >> 52 | bits_of(0x1p52)) - (0x1p52 + 1023); }
LANE double mantissa_of(double x) { return from_bits((bits_of(x) & 0xF'FFFF'FFFF'FFFF) | bits_of(1.0)); }

/// (word + 1/2) / 2^32, which is never 0 or 1.
LANE double to_unit_interval(uint32_t word) { return from_bits(uint64_t{word} << 20 | bits_of(1.0)) - (1 - 0x1p-33); }
/// floor(word * count / 2^32)
LANE int to_index_below(uint32_t word, int count) {
  return static_cast<int>(full_product(word, static_cast<uint32_t>(count)).high);
}
/// Four Bernoulli trials from one random word, each in the top bit of a byte and each with a chance of `odds` in 128.
/// Trial number `sure` succeeds in any case, if it is from 0 to 3.
LANE uint32_t four_bernoulli_trials(uint32_t word, int odds, int sure) {
  return ((word & 0x7F7F7F7F) + odds * 0x01010101U) | (sure >= 0 && sure < 4 ? 0x80U << 8 * sure : 0);
}
LANE bool succeeded(uint32_t trials, int which) { return (trials & 0x80U << 8 * which) != 0; }
/// 2^52 + (word & mask)
LANE double plus_two_to_the_52(uint32_t word, uint32_t mask) { return from_bits(bits_of(0x1p52) | (word & mask)); }

LANE double gather(const double* values, int index) { return values[index]; }

#ifndef GRIDSWARM_VECTOR
using Real = double;
using Mask = bool;
using Index = int;
using Word = uint32_t;
using GatherIndex = int;

inline constexpr int kWidth = 1;

/// Gives x. On vectors it makes the compiler work x out at this point, and not put that off until x is used.
LANE Real in_register(Real x) { return x; }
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
