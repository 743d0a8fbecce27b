// The mutant of differential evolution, x_a + weight (x_b - x_c), for an algorithm whose Needs ask for it.
//
// A vector would have to fetch each lane's partners one value at a time. So the vector targets keep a mirror of the
// points in which a member's coordinates are contiguous, form each lane's mutant there, and transpose only the result.
#pragma once

#include "kernels/engine/run_view.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

#ifdef GRIDSWARM_VECTOR
LANE int mirror_pitch(int dimension) { return (dimension + kWidth - 1) & -kWidth; }

/// Follows Accept.
struct Mirror {
  static LANE void run(const Lanes& lanes) {
    if (!any(load(lanes.memory + lanes.batch.layout.accepted + lanes.first) > 0.0)) return;
    const int dimension = lanes.dimension;
    const std::ptrdiff_t pitch = mirror_pitch(dimension);
    const Column x = lanes.points().column(lanes.first);
    double* mirror = lanes.memory + lanes.batch.layout.mirror + lanes.first * pitch;
    for (int j = 0; j < dimension; j += kWidth) {
      Real square[kWidth];
      if (j + kWidth <= dimension) {
        UNROLL for (int k = 0; k < kWidth; ++k) square[k] = x.from(j)[k];
      } else {
        UNROLL for (int k = 0; k < kWidth; ++k) square[k] = x[min(j + k, dimension - 1)];
      }
      transpose(square);
      UNROLL for (int lane = 0; lane < kWidth; ++lane) store(mirror + lane * pitch + j, square[lane]);
    }
  }
};

class Mutant {
 public:
  /// Overwrites `spare`, whose row j may be reused once row j of the mutant has been read.
  LANE Mutant(const RunView& run, Index a, double weight, Index b, Index c, Column spare) : values_(spare) {
    const int dimension = run.dimension;
    const int pitch = mirror_pitch(dimension);
    const Places base(a * pitch);
    const Places plus(b * pitch);
    const Places minus(c * pitch);
    const double* mirror = run.memory + run.batch.layout.mirror;
    for (int j = 0; j < dimension; j += kWidth, mirror += kWidth) {
      Real square[kWidth];
      UNROLL for (int lane = 0; lane < kWidth; ++lane) {
        square[lane] =
            fma(weight, load(mirror + plus.of[lane]) - load(mirror + minus.of[lane]), load(mirror + base.of[lane]));
      }
      transpose(square);
      if (j + kWidth <= dimension) {
        UNROLL for (int k = 0; k < kWidth; ++k) spare.from(j).set(k, square[k]);
      } else {
        UNROLL for (int k = 0; k < kWidth; ++k) {
          if (j + k < dimension) spare.set(j + k, square[k]);
        }
      }
    }
  }
  LANE Real operator[](int row) const { return values_[row]; }

 private:
  Column values_;
};
#else
class Mutant {
 public:
  LANE Mutant(const RunView& run, Index a, double weight, Index b, Index c, Column /*spare*/)
      : a_(run.points().of(a)), b_(run.points().of(b)), c_(run.points().of(c)), weight_(weight) {}
  LANE Real operator[](int row) const { return fma(weight_, b_[row] - c_[row], a_[row]); }

 private:
  Partner a_;
  Partner b_;
  Partner c_;
  double weight_;
};
#endif

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
