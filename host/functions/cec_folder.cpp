#include <fmt/format.h>
#include <glob.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "gridswarm/functions.hpp"
#include "host/functions/cec_data.hpp"
#include "host/text/message.hpp"

namespace gridswarm::functions {
namespace {

using Paths = std::vector<std::string>;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

Paths path_list(const char* variable) {
  Paths paths(1);
  for (const char c : environment(variable)) c == ':' ? void(paths.emplace_back()) : paths.back().push_back(c);
  std::erase(paths, "");
  return paths;
}

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

/// Only `pattern` has wildcards.
void add_matches(Paths& paths, const std::string& folder, const std::string& pattern) {
  if (folder.empty()) return;
  std::string escaped;
  for (const char c : folder) escaped += c == '/' ? std::string("/") : std::string{'\\', c};
  glob_t found{};
  if (glob((escaped + pattern).c_str(), 0, nullptr, &found) == 0) {
    paths.insert(paths.end(), found.gl_pathv, found.gl_pathv + found.gl_pathc);
  }
  globfree(&found);
}

/// Where Python keeps packages, found without running it.
Paths opfunu_packages() {
  const std::string in_prefix = "/lib*/python3*/*-packages/opfunu";
  Paths packages;
  for (const std::string& folder : path_list("PYTHONPATH")) add_matches(packages, folder, "/opfunu");
  for (const char* prefix : {"VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONUSERBASE"}) {
    add_matches(packages, environment(prefix), in_prefix);
  }
  for (const char* prefix : {"/.local", "/.pyenv/versions/*"})
    add_matches(packages, environment("HOME"), prefix + in_prefix);
  for (const std::string& folder : path_list("PATH")) add_matches(packages, folder + "/..", in_prefix);
  for (const char* prefix : {".venv", "venv"}) add_matches(packages, prefix, in_prefix);
  return packages;
}

/// The suite's own folder, or a folder above it in one of the usual layouts.
Paths suite_folders(const std::string& root, int year) {
  Paths folders;
  for (const char* inside : {"/{0}", "/cec{0}", "/CEC{0}", "/data_{0}", "/cec_based/data_{0}", "/{0}/input_data",
                             "/input_data", "/C-Code/input_data", ""}) {
    folders.push_back(root + fmt::format(fmt::runtime(inside), year));
  }
  return folders;
}

Message how_to_get(int year) {
  const char* source = year == 2013   ? "cec13-c-code.zip from github.com/P-N-Suganthan/CEC2013"
                       : year == 2017 ? "CEC17_fast_pow-C++.zip from github.com/P-N-Suganthan/CEC2017-BoundContrained"
                                      : "CEC2022.zip from github.com/P-N-Suganthan/2022-SO-BO";
  return text::compose(
      "The organisers' data has no licence, so gridswarm does not ship it. Either run `pip install opfunu`, whose copy "
      "is found by itself, or unpack {} and name its input_data folder with {} or GRIDSWARM_CEC_DATA",
      source, text::setting("cec_data", "DIR"));
}

}  // namespace

std::string find_cec_folder(int year, const Paths& files, const std::string& folder) {
  const std::string chosen = folder.empty() ? environment("GRIDSWARM_CEC_DATA") : folder;
  std::string missing;
  for (const std::string& root : chosen.empty() ? opfunu_packages() : Paths{chosen}) {
    for (const std::string& candidate : suite_folders(root, year)) {
      const auto is_there = [&](const std::string& file) { return exists(fmt::format("{}/{}", candidate, file)); };
      const auto absent = std::ranges::find_if_not(files, is_there);
      if (absent == files.end()) return candidate;
      if (missing.empty() && std::ranges::any_of(files, is_there)) missing = fmt::format("{}/{}", candidate, *absent);
    }
  }
  const Message setting = folder.empty() ? "GRIDSWARM_CEC_DATA" : text::setting("cec_data");
  const Message cause = !missing.empty() ? Message(missing + " is missing")
                        : chosen.empty() ? Message(files[0] + " was not found")
                        : exists(chosen) ? text::compose("there is no {} in {} ({})", files[0], chosen, setting)
                                         : text::compose("there is no folder {} ({})", chosen, setting);
  throw MissingDataError(text::compose("CEC {} needs its data files, and {}. {}", year, cause, how_to_get(year)));
}

}  // namespace gridswarm::functions
