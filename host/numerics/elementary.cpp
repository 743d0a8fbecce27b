#include "host/numerics/elementary.hpp"

#include <cmath>
#include <numbers>

#include "kernels/lanes/math.hpp"

namespace gridswarm::numerics {

double sin(double x) { return kernels::portable::sin(x); }
double cos(double x) { return kernels::portable::cos(x); }
double exp(double x) { return kernels::portable::exp(x); }
double log(double x) { return kernels::portable::log(x); }
double pow(double x, double y) { return kernels::portable::pow(x, y); }

// The series is exp(-x) times the sum over n of x^n / ((a + 1) ... (a + n)).
double scaled_lower_gamma(double a, double x) {
  double sum = 1;
  double term = 1;
  for (int n = 1; term > 1e-17 * sum; ++n) {
    term *= x / (a + n);
    sum += term;
  }
  return exp(-x) * sum;
}

double normal_distribution(double z) {
  constexpr double kPeak = std::numbers::inv_sqrtpi / std::numbers::sqrt2;
  constexpr double kTailFrom = 3;
  const double distance = std::abs(z);
  if (distance < kTailFrom) return 0.5 + z * kPeak * scaled_lower_gamma(0.5, z * z / 2);
  // Laplace's continued fraction, of which this many terms give every digit in the tails.
  constexpr int kTerms = 60;
  double denominator = distance;
  for (int k = kTerms; k > 0; --k) denominator = distance + k / denominator;
  const double tail = kPeak * exp(-z * z / 2) / denominator;
  return z < 0 ? tail : 1 - tail;
}

}  // namespace gridswarm::numerics
