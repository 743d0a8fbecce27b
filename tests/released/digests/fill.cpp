// released_fill INPUTS TABLE: makes each call of a table on the portable CPU target, and writes its outcome beside it.
#include <exception>
#include <fstream>
#include <iostream>
#include <string>

#include "table.hpp"

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: released_fill INPUTS TABLE\n";
    return 2;
  }
  std::string call;
  try {
    std::string text;
    for (const released::Row& row : released::read_table(argv[2])) {
      call = row.call;
      text.append(call).append(released::kArrow);
      text.append(released::outcome_of(call, argv[1], {.threads = 1, .cpu_target = "portable"})).append("\n");
    }
    return (std::ofstream(argv[2]) << text << std::flush) ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << call << ": " << error.what() << "\n";
    return 1;
  }
}
