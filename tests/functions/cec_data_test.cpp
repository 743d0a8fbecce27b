// Finding and reading the CEC data, on made-up files: a centre of 1, 2, 3, ... and the identity for a matrix.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

#include "gridswarm/functions.hpp"
#include "tests/support/shared_data.hpp"

namespace gridswarm::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class CecData : public ::testing::Test {
 protected:
  CecData() {
    std::string pattern = fs::temp_directory_path() / "gridswarm-cec-XXXXXX";
    root_ = mkdtemp(pattern.data());
  }
  ~CecData() override { fs::remove_all(root_); }

  static std::string counting(int count, const char* separator) {
    std::string text;
    for (int k = 1; k <= count; ++k) text += fmt::format("{}{}", k, separator);
    return text + "\r\n";
  }

  static std::string identity(int rows) {
    std::string text;
    for (int k = 0; k < rows * 10; ++k)
      text += fmt::format("{}{}", k % 11 == 0 ? "1.0e+00" : "0", k % 10 == 9 ? "\n" : "  ");
    return text;
  }

  void write(const std::string& name, const std::string& text) const {
    fs::create_directories((root_ / name).parent_path());
    std::ofstream(root_ / name, std::ios::binary) << text;
  }

  void write_hybrid(const std::string& folder = ".") const {
    write(folder + "/shift_data_6.txt", counting(100, " "));
    write(folder + "/M_6_D10.txt", identity(10));
    write(folder + "/shuffle_data_6_D10.txt", counting(10, "\t"));
  }

  Function load(const std::string& name = "cec2022:6") {
    const auto keep = [this](const std::string& notice) { notices_.push_back(notice); };
    return std::get<Function>(load_problem(name, {.dimension = 10, .cec_data = root_, .on_notice = keep}));
  }

  fs::path root_;
  std::vector<std::string> notices_;
};

TEST_F(CecData, OtherNumbersAreUsedButPointedOut) {
  write_hybrid();
  // The second coordinate is in the bent cigar's block.
  EXPECT_EQ(check(load(), std::vector<double>{1, 4, 3, 4, 5, 6, 7, 8, 9, 10}).objective, 1800 + 4e6);
  EXPECT_THAT(notices_, ::testing::Contains(HasSubstr("M_6_D10.txt differs from the organisers' file")));
}

TEST_F(CecData, TheSuiteIsFoundUnderAParent) {
  for (const char* folder : {"2022", "input_data", "cec_based/data_2022"}) {
    write_hybrid(folder);
    EXPECT_NO_THROW(load()) << folder;
    fs::remove_all(root_ / folder);
  }
}

TEST_F(CecData, AMissingFileIsNamed) {
  write_hybrid();
  fs::remove(root_ / "M_6_D10.txt");
  EXPECT_THAT([&] { load(); }, ThrowsMessage<MissingDataError>(
                                   AllOf(HasSubstr("M_6_D10.txt is missing"), HasSubstr("pip install opfunu"))));
}

TEST_F(CecData, ADamagedFileIsNamedWithTheCause) {
  const std::string whole = identity(10);
  const std::string faults[][3] = {{"M_6_D10.txt", identity(9), "holds 90 numbers"},
                                   {"M_6_D10.txt", whole.substr(0, whole.size() - 2), "stops within a line"},
                                   {"M_6_D10.txt", "0 1\n<html>", "line 2"},
                                   {"M_6_D10.txt", "nan " + whole, "is not a number"},
                                   {"M_6_D10.txt", "", "empty"},
                                   {"shift_data_6.txt", counting(50, " "), "holds 50 numbers"},
                                   {"shift_data_6.txt", "101 " + counting(99, " "), "beyond 100"},
                                   {"shuffle_data_6_D10.txt", "1 " + counting(9, " "), "permutation"},
                                   {"shuffle_data_6_D10.txt", "0 " + counting(9, " "), "permutation"},
                                   {"shuffle_data_6_D10.txt", "9.5 " + counting(9, " "), "permutation"}};
  for (const auto& [file, text, cause] : faults) {
    write_hybrid();
    write(file, text);
    EXPECT_THAT([&] { load(); }, ThrowsMessage<InputError>(AllOf(HasSubstr(file), HasSubstr(cause))));
  }
}

TEST_F(CecData, AnotherSuitesFileOfTheSameNameIsRefused) {
  if (!shared_path("cec")) GTEST_SKIP() << "GRIDSWARM_SHARED is not set";
  fs::copy(*shared_path("cec/2022/shift_data_4.txt"), root_);
  fs::copy(*shared_path("cec/2017/M_4_D10.txt"), root_);
  EXPECT_THAT([&] { load("cec2022:4"); }, ThrowsMessage<InputError>(HasSubstr("M_4_D10.txt of CEC 2017")));
}

TEST_F(CecData, NumbersThatTwoSuitesShareAreAccepted) {
  if (!shared_path("cec")) GTEST_SKIP() << "GRIDSWARM_SHARED is not set";
  fs::copy(*shared_path("cec/2017/shift_data_26.txt"), root_);
  fs::copy(*shared_path("cec/2022/M_11_D20.txt"), root_ / "M_26_D20.txt");
  EXPECT_NO_THROW(load_problem("cec2017:26", {.dimension = 20, .cec_data = root_}));
}

}  // namespace
}  // namespace gridswarm::testing
