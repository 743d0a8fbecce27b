// A function at one dimension, with all the numbers that evaluating it takes.
#pragma once

#include <span>
#include <vector>

#include "gridswarm/problem.hpp"
#include "host/functions/definition.hpp"
#include "host/text/text.hpp"

namespace gridswarm::functions {

struct Instance {
  const Definition* definition = nullptr;
  int dimension = 0;
  std::vector<double> low;
  std::vector<double> high;
  // One after another, for each component.
  std::vector<double> centres;   ///< Empty for a classical function that is not shifted.
  std::vector<double> matrices;  ///< Row after row. CEC 2013 has one more than it has components.
  std::vector<int> shuffles;     ///< From 0.

  [[nodiscard]] std::span<const double> centre(int k) const { return part(centres, k, dimension); }
  [[nodiscard]] std::span<const double> matrix(int k) const { return part(matrices, k, dimension * dimension); }
  [[nodiscard]] std::span<const int> shuffle(int k) const { return part(shuffles, k, dimension); }

 private:
  template <class T>
  static std::span<const T> part(const std::vector<T>& all, std::size_t k, std::size_t length) {
    return std::span(all).subspan(k * length, length);
  }
};

/// Checks the name and the dimension, which if 0 is the function's default. Reads no data. Throws InputError.
const Definition& definition_of(const Function& function);
int dimension_of(const Function& function);

/// Throws MissingDataError or InputError.
Instance instantiate(const Function& function, const text::Notify& notify = {});

}  // namespace gridswarm::functions
