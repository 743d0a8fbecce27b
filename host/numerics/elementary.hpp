// Elementary functions that give the same bits on every machine, which those of the C library do not. Whatever steers
// a search uses these.
#pragma once

namespace gridswarm::numerics {

double sin(double x);
double cos(double x);
double exp(double x);
double log(double x);
/// For x >= 0.
double pow(double x, double y);

/// The standard normal distribution function. Its lower tail keeps its relative accuracy.
double normal_distribution(double z);
/// The mean of exp(-x u^(1/a)) for u from 0 to 1. It is a x^-a times the lower incomplete gamma function of a and x.
/// For a > 0 and x from 0 to 600.
double scaled_lower_gamma(double a, double x);

}  // namespace gridswarm::numerics
