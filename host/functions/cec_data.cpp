#include "host/functions/cec_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "gridswarm/error.hpp"
#include "host/text/files.hpp"

namespace gridswarm::functions {
namespace {

constexpr std::size_t kShiftLineLength = 100;

class DataFile {
 public:
  DataFile(int year, const std::string& folder, std::string name)
      : year_(year), name_(std::move(name)), path_(folder + "/" + name_) {
    const std::string bytes = text::read_file(path_);
    ends_in_a_number_ = !bytes.empty() && text::is_digit(bytes.back());
    const std::string text = text::decode_text(bytes, path_);
    constexpr const char* kSpaces = " \t\n";
    for (std::size_t start = text.find_first_not_of(kSpaces); start != std::string::npos;) {
      const std::size_t end = std::min(text.find_first_of(kSpaces, start), text.size());
      double number = 0;
      const auto [stop, error] = std::from_chars(&text[start], &text[end], number);
      if (error != std::errc() || stop != &text[end] || !std::isfinite(number)) {
        fail(fmt::format("line {}: {} is not a number", std::count(text.c_str(), &text[start], '\n') + 1,
                         text::excerpt(text.substr(start, end - start))));
      }
      numbers_.push_back(number);
      start = text.find_first_not_of(kSpaces, end);
    }
  }

  /// The first `used` entries of each of the first `count` records. Also checks that the file is the organisers'.
  std::vector<double> records(std::size_t count, std::size_t length, std::size_t used, double bound,
                              const text::Notify& notify) const {
    if (numbers_.size() < count * length || numbers_.size() % length != 0) {
      fail(fmt::format("it holds {} numbers, but should hold {} or more whole sets of {}", numbers_.size(), count,
                       length));
    }
    std::vector<double> kept;
    for (std::size_t k = 0; k < count * length; ++k) {
      if (std::abs(numbers_[k]) > bound)
        fail(fmt::format("number {} is {}, which is beyond {}", k + 1, numbers_[k], bound));
      if (k % length < used) kept.push_back(numbers_[k]);
    }
    check_fingerprint(notify);
    return kept;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(
        fmt::format("{}: {}; the file is truncated or wrong, so fetch the CEC {} data again", path_, cause, year_));
  }

 private:
  /// The suites use the same file names, and the wrong suite's numbers would give plausible values.
  void check_fingerprint(const text::Notify& notify) const {
    const std::uint32_t hash = fingerprint_of(numbers_);
    const std::span<const Fingerprint> known = known_fingerprints();
    const auto own =
        std::ranges::find_if(known, [&](const Fingerprint& f) { return f.year == year_ && f.file == name_; });
    // Without a fingerprint of its own a file cannot be judged, since the suites share some of their numbers.
    if (own == known.end() || own->hash == hash) return;
    if (const auto twin = std::ranges::find(known, hash, &Fingerprint::hash); twin != known.end()) {
      fail(fmt::format("it holds the numbers of {} of CEC {}", twin->file, twin->year));
    }
    if (ends_in_a_number_) fail("it differs from the organisers' file and stops within a line");
    if (notify)
      notify(fmt::format("{} differs from the organisers' file, so the results are not those of CEC {}", path_, year_));
  }

  int year_;
  std::string name_;
  std::string path_;
  std::vector<double> numbers_;
  bool ends_in_a_number_ = false;
};

std::vector<int> read_shuffles(const DataFile& file, std::size_t count, int dimension, const text::Notify& notify) {
  const std::vector<double> numbers = file.records(count, dimension, dimension, dimension, notify);
  std::vector<int> shuffles;
  for (const double number : numbers) {
    const int place = static_cast<int>(number) - 1;
    const auto earlier = std::span(shuffles).last(shuffles.size() % dimension);
    if (place < 0 || place + 1 != number || std::ranges::find(earlier, place) != earlier.end()) {
      file.fail(fmt::format("number {} is {}, which does not fit a permutation of 1 to {}", shuffles.size() + 1, number,
                            dimension));
    }
    shuffles.push_back(place);
  }
  return shuffles;
}

}  // namespace

std::uint32_t fingerprint_of(std::span<const double> numbers) {
  std::uint64_t hash = 0;
  for (const double number : numbers) {
    hash = (std::rotl(hash, 29) ^ std::bit_cast<std::uint64_t>(number + 0.0)) * 0x9E3779B97F4A7C15;
  }
  return static_cast<std::uint32_t>(hash >> 32);
}

void read_cec_data(Instance& instance, const std::string& folder, const text::Notify& notify) {
  const Definition& definition = *instance.definition;
  const int year = definition.year;
  const std::size_t n = instance.dimension;
  const std::size_t count = definition.components.size();
  const std::string tag = year == 2013 ? "" : fmt::format("_{}", definition.number);
  std::vector<std::string> files = {fmt::format("shift_data{}.txt", tag), fmt::format("M{}_D{}.txt", tag, n)};
  if (definition.has_hybrid()) files.push_back(fmt::format("shuffle_data{}_D{}.txt", tag, n));
  const std::string found = find_cec_folder(year, files, folder);
  const auto open = [&](int which) { return DataFile(year, found, files[which]); };

  // CEC 2013 has ten of everything, and reads its centres straight through the lines.
  constexpr std::size_t kCount2013 = 10;
  const std::size_t stored = year == 2013 ? kCount2013 : count;
  instance.centres =
      open(0).records(stored, kShiftLineLength, year == 2013 ? kShiftLineLength : n, definition.high, notify);
  instance.matrices = open(1).records(stored, n * n, n * n, 100, notify);
  if (definition.has_hybrid()) instance.shuffles = read_shuffles(open(2), count, instance.dimension, notify);
}

}  // namespace gridswarm::functions
