#include "host/cli/out_option.hpp"

#include <sys/stat.h>

#include "gridswarm/error.hpp"
#include "host/cli/terminal.hpp"
#include "host/text/files.hpp"

namespace gridswarm::cli {
namespace {

std::string extension_of(const std::string& path) {
  const std::size_t dot = path.rfind('.');
  return dot == std::string::npos ? "" : text::heading_key(path.substr(dot));
}

bool is_same_file(const std::string& first, const std::string& second) {
  struct stat one{}, other{};
  return ::stat(first.c_str(), &one) == 0 && ::stat(second.c_str(), &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

}  // namespace

void check_out_option(const Arguments& arguments) {
  const std::optional<std::string> path = arguments.text("--out");
  if (!path) return;
  if (!text::is_among(extension_of(*path), "csv json")) {
    throw InputError("--out needs a name that ends in .csv or .json, got '" + *path + "'");
  }
  for (const char* input : {"PROBLEM", "CASE", "--loss", "--demand"}) {
    if (is_same_file(*path, arguments.text(input).value_or(""))) {
      throw InputError("--out would overwrite the input " + *path);
    }
  }
  text::require_writable(*path);
}

void write_out_option(const Arguments& arguments, const std::function<const std::string&()>& json,
                      const std::string& csv) {
  const std::optional<std::string> path = arguments.text("--out");
  if (!path) return;
  if (extension_of(*path) == "json") {
    text::write_file_atomically(*path, json());
  } else if (!csv.empty()) {
    text::write_file_atomically(*path, csv);
  } else {
    notice(*path + " is not written, because there is no feasible dispatch");
  }
}

}  // namespace gridswarm::cli
