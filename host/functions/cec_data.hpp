// The CEC organisers' data files, which have no licence and so are not shipped.
#pragma once

#include <cstdint>
#include <string>

#include "host/functions/instance.hpp"

namespace gridswarm::functions {

/// Fills in the centres, matrices and shuffles. `folder` is the user's choice, or empty.
/// Throws MissingDataError, or InputError naming a file that is damaged.
void read_cec_data(Instance& instance, const std::string& folder, const text::Notify& notify);

/// The folder that holds all of `files`. Throws MissingDataError.
std::string find_cec_folder(int year, const std::vector<std::string>& files, const std::string& folder);

/// Tells the organisers' files apart by their numbers, however those are laid out.
struct Fingerprint {
  int year;
  const char* file;
  std::uint32_t hash;
};

std::span<const Fingerprint> known_fingerprints();
std::uint32_t fingerprint_of(std::span<const double> numbers);

}  // namespace gridswarm::functions
