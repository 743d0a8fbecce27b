// The lane vocabulary on Highway vectors, for the x86 targets with FMA. Each operation matches its twin in scalar.hpp
// bit for bit; on other processors Min and Max treat NaN differently.
#pragma once

#include <hwy/highway.h>

#include "kernels/lanes/scalar.hpp"

static_assert(HWY_STATIC_TARGET == HWY_AVX2 || HWY_STATIC_TARGET == HWY_AVX3 || HWY_STATIC_TARGET == HWY_AVX3_DL);

namespace gridswarm::kernels::GRIDSWARM_TARGET {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::ScalableTag<double> kReals;
inline constexpr hn::ScalableTag<int64_t> kIndices;
inline constexpr hn::ScalableTag<uint64_t> kBits;
inline constexpr hn::ScalableTag<uint32_t> kHalves;
inline constexpr int kWidth = static_cast<int>(hn::MaxLanes(kReals));

using Bits = hn::Vec<decltype(kBits)>;

/// The compiler must have the value in a register at this point, and forgets where it came from.
template <class Vector>
LANE Vector pinned(Vector value) {
  asm volatile("" : "+v"(value.raw));
  return value;
}

/// Both sides of && and || are always evaluated.
struct Mask {
  using Raw = hn::Mask<decltype(kReals)>;
  Raw raw;

  LANE Mask(Raw mask) : raw(mask) {}
  LANE Mask(bool value) : raw(hn::FirstN(kReals, value ? kWidth : 0)) {}

  friend LANE Mask operator&&(Mask a, Mask b) { return hn::And(a.raw, b.raw); }
  friend LANE Mask operator||(Mask a, Mask b) { return hn::Or(a.raw, b.raw); }
  friend LANE Mask operator!=(Mask a, Mask b) { return hn::Xor(a.raw, b.raw); }
  friend LANE Mask operator!(Mask a) { return hn::Not(a.raw); }
};

struct Real {
  using Raw = hn::Vec<decltype(kReals)>;
  Raw raw;

  Real() = default;
  LANE Real(Raw vector) : raw(vector) {}
  LANE Real(double value) : raw(hn::Set(kReals, value)) {}

  friend LANE Real operator+(Real a, Real b) { return a.raw + b.raw; }
  friend LANE Real operator-(Real a, Real b) { return a.raw - b.raw; }
  friend LANE Real operator*(Real a, Real b) { return a.raw * b.raw; }
  friend LANE Real operator/(Real a, Real b) { return a.raw / b.raw; }
  friend LANE Real operator-(Real a) { return hn::Neg(a.raw); }
  friend LANE Real& operator+=(Real& a, Real b) { return a = a + b; }
  friend LANE Real& operator-=(Real& a, Real b) { return a = a - b; }
  friend LANE Real& operator*=(Real& a, Real b) { return a = a * b; }
  friend LANE Real& operator/=(Real& a, Real b) { return a = a / b; }
  friend LANE Mask operator<(Real a, Real b) { return a.raw < b.raw; }
  friend LANE Mask operator<=(Real a, Real b) { return a.raw <= b.raw; }
  friend LANE Mask operator>(Real a, Real b) { return a.raw > b.raw; }
  friend LANE Mask operator>=(Real a, Real b) { return a.raw >= b.raw; }
  friend LANE Mask operator==(Real a, Real b) { return a.raw == b.raw; }
  friend LANE Mask operator!=(Real a, Real b) { return !(a == b); }
};

/// An int in each lane.
struct Index {
  using Raw = hn::Vec<decltype(kIndices)>;
  Raw raw;

  Index() = default;
  LANE Index(Raw vector) : raw(vector) {}
  LANE Index(int value) : raw(hn::Set(kIndices, value)) {}
  Index(double) = delete;

  friend LANE Index operator+(Index a, Index b) { return a.raw + b.raw; }
  friend LANE Index operator-(Index a, Index b) { return a.raw - b.raw; }
  friend LANE Index operator*(Index a, Index b) {
    const hn::ScalableTag<int32_t> halves;
    return hn::MulEven(hn::BitCast(halves, a.raw), hn::BitCast(halves, b.raw));
  }
  friend LANE Index operator&(Index a, Index b) { return hn::And(a.raw, b.raw); }
  friend LANE Mask operator<(Index a, Index b) { return hn::RebindMask(kReals, a.raw < b.raw); }
  friend LANE Mask operator>(Index a, Index b) { return b < a; }
  friend LANE Mask operator<=(Index a, Index b) { return !(b < a); }
  friend LANE Mask operator>=(Index a, Index b) { return !(a < b); }
  friend LANE Mask operator==(Index a, Index b) { return hn::RebindMask(kReals, a.raw == b.raw); }
  friend LANE Mask operator!=(Index a, Index b) { return !(a == b); }
};

/// 32 random bits in the low half of each lane. The high half is arbitrary.
struct Word {
  Bits raw;
};

LANE Real select(Mask mask, Real yes, Real no) { return hn::IfThenElse(mask.raw, yes.raw, no.raw); }
LANE Index select(Mask mask, Index yes, Index no) {
  return hn::IfThenElse(hn::RebindMask(kIndices, mask.raw), yes.raw, no.raw);
}
LANE Real select(Mask mask, double yes, double no) { return select(mask, Real(yes), Real(no)); }
LANE Index select(Mask mask, int yes, int no) { return select(mask, Index(yes), Index(no)); }
LANE bool any(Mask mask) { return !hn::AllFalse(kReals, mask.raw); }

LANE Real in_register(Real x) { return pinned(x.raw); }

LANE Real min(Real a, Real b) { return hn::Min(a.raw, b.raw); }
LANE Real max(Real a, Real b) { return hn::Max(a.raw, b.raw); }
LANE Index min(Index a, Index b) { return select(a < b, a, b); }
LANE Index max(Index a, Index b) { return select(a > b, a, b); }

LANE Real fma(Real a, Real b, Real c) { return hn::MulAdd(a.raw, b.raw, c.raw); }
LANE Real abs(Real x) { return hn::Abs(x.raw); }
LANE Real sqrt(Real x) { return hn::Sqrt(x.raw); }
LANE Real floor(Real x) { return hn::Floor(x.raw); }
LANE Real nearest(Real x) { return hn::Round(x.raw); }
LANE Real past_nearest(Real x) {
#if HWY_STATIC_TARGET == HWY_AVX2
  return x - nearest(x);
#else
  return Real::Raw{_mm512_reduce_pd(x.raw.raw, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)};
#endif
}
LANE Mask is_nan(Real x) { return hn::IsNaN(x.raw); }

LANE Bits bits_of(Real x) { return hn::BitCast(kBits, x.raw); }
LANE Real from_bits(Bits bits) { return hn::BitCast(kReals, bits); }

// AVX2 cannot convert 64-bit integers, but adding 1.5 * 2^52 puts a small one in the low bits of a double.
LANE Real to_real(Index index) { return from_bits(hn::BitCast(kBits, index.raw) + bits_of(Real(0x1.8p52))) - 0x1.8p52; }
LANE Index to_index(Real whole) { return hn::BitCast(kIndices, bits_of(whole + 0x1.8p52) - bits_of(Real(0x1.8p52))); }

LANE Real power_of_two(Real k) { return from_bits(hn::ShiftLeft<52>(bits_of(k + (0x1p52 + 1023)))); }
LANE Real exponent_of(Real x) {
  return from_bits(hn::Or(hn::ShiftRight<52>(bits_of(x)), bits_of(Real(0x1p52)))) - (0x1p52 + 1023);
}
LANE Real mantissa_of(Real x) {
  return from_bits(hn::OrAnd(bits_of(Real(1.0)), bits_of(x), hn::Set(kBits, 0xF'FFFF'FFFF'FFFF)));
}

/// The full products of the low halves.
LANE Bits multiply_words(Bits a, Bits b) { return hn::MulEven(hn::BitCast(kHalves, a), hn::BitCast(kHalves, b)); }

LANE Real to_unit_interval(Word word) {
  const Bits fraction = hn::Set(kBits, 0xF'FFFF'FFF0'0000);
  return from_bits(hn::OrAnd(bits_of(Real(1.0)), hn::ShiftLeft<20>(word.raw), fraction)) - (1 - 0x1p-33);
}
LANE Index to_index_below(Word word, Index count) {
  return hn::BitCast(kIndices, hn::ShiftRight<32>(multiply_words(word.raw, hn::BitCast(kBits, count.raw))));
}
LANE Word four_bernoulli_trials(Word word, Index odds, Index sure) {
  const Bits sums = (word.raw & hn::Set(kBits, 0x7F7F7F7F)) + hn::BitCast(kBits, (odds * 0x01010101).raw);
  // On x86 a shift by 64 or more, as a negative one is, gives 0.
  return {sums | hn::Set(kBits, 0x80) << hn::ShiftLeft<3>(hn::BitCast(kBits, sure.raw))};
}
LANE Mask succeeded(Word trials, int which) {
  return hn::RebindMask(kReals, hn::TestBit(trials.raw, hn::Set(kBits, 0x80U << 8 * which)));
}
LANE Real plus_two_to_the_52(Word word, uint32_t mask) {
  const Bits power = bits_of(Real(0x1p52));
#if HWY_STATIC_TARGET == HWY_AVX2
  // The blend is shared by all the parts of a word.
  const auto whole = hn::OddEven(hn::BitCast(kHalves, power), hn::BitCast(kHalves, word.raw));
  return from_bits(hn::BitCast(kBits, whole) & (power | hn::Set(kBits, mask)));
#else
  return from_bits(hn::OrAnd(power, word.raw, hn::Set(kBits, mask)));
#endif
}

LANE Index lane_numbers(int first) { return Index(hn::Iota(kIndices, 0)) + first; }
LANE Real load(const double* from) { return hn::Load(kReals, from); }
LANE void store(double* to, Real value) { hn::Store(value.raw, kReals, to); }
LANE void store_where(Mask mask, double* to, Real value) { store(to, select(mask, value, load(to))); }

/// Lane k of vector r becomes lane r of vector k.
LANE void transpose(Real (&square)[kWidth]) {
  Real::Raw pairs[kWidth];
  UNROLL for (int r = 0; r < kWidth; r += 2) {
    pairs[r] = hn::InterleaveLower(kReals, square[r].raw, square[r + 1].raw);
    pairs[r + 1] = hn::InterleaveUpper(kReals, square[r].raw, square[r + 1].raw);
  }
  UNROLL for (int r = 0; r < 2; ++r) {
#if HWY_STATIC_TARGET == HWY_AVX2
    square[r] = hn::ConcatLowerLower(kReals, pairs[r + 2], pairs[r]);
    square[r + 2] = hn::ConcatUpperUpper(kReals, pairs[r + 2], pairs[r]);
#else
    const auto even = [](Real::Raw a, Real::Raw b) { return Real::Raw{_mm512_shuffle_f64x2(a.raw, b.raw, 0x88)}; };
    const auto odd = [](Real::Raw a, Real::Raw b) { return Real::Raw{_mm512_shuffle_f64x2(a.raw, b.raw, 0xDD)}; };
    const Real::Raw evens[] = {even(pairs[r], pairs[r + 2]), even(pairs[r + 4], pairs[r + 6])};
    const Real::Raw odds[] = {odd(pairs[r], pairs[r + 2]), odd(pairs[r + 4], pairs[r + 6])};
    square[r] = even(evens[0], evens[1]);
    square[r + 2] = even(odds[0], odds[1]);
    square[r + 4] = odd(evens[0], evens[1]);
    square[r + 6] = odd(odds[0], odds[1]);
#endif
  }
}

/// An Index made ready for many gathers.
struct GatherIndex {
  int64_t of[kWidth];

  LANE GatherIndex(Index index) { hn::StoreU(index.raw, kIndices, of); }
};

/// Plain loads and blends. The gather instruction is slower on AMD's processors, and five times slower on Intel's
/// since the microcode that closed the Downfall leak.
LANE Real gather(const double* values, const GatherIndex& places) {
  const auto pair = [&](int k) {
    return hn::OddEven(hn::Set(kReals, values[places.of[k + 1]]), hn::Set(kReals, values[places.of[k]]));
  };
  const auto four = [&](int k) { return hn::OddEvenBlocks(pair(k + 2), pair(k)); };
  if constexpr (kWidth == 4) {
    return four(0);
  } else {
    return hn::ConcatUpperLower(kReals, four(4), four(0));
  }
}
LANE Real gather(const double* values, Index index) { return gather(values, GatherIndex(index)); }

LANE void scatter_where(Mask mask, double* values, Index index, Real value) {
  int64_t places[kWidth];
  double lanes[kWidth];
  hn::StoreU(select(mask, index, -1).raw, kIndices, places);
  hn::StoreU(value.raw, kReals, lanes);
  for (int lane = 0; lane < kWidth; ++lane) {
    if (places[lane] >= 0) values[places[lane]] = lanes[lane];
  }
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
