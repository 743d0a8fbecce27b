// Parses the command line, runs one command, and turns errors into exit statuses. Only this file includes CLI11,
// which is slow to compile.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <cstdio>

#include "gridswarm/error.hpp"
#include "host/cli/command.hpp"
#include "host/cli/problem_options.hpp"
#include "host/cli/search_options.hpp"
#include "host/cli/terminal.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm::cli {
namespace {

CLI::Option* declare(CLI::App& parser, const Option& option) {
  if (option.is_flag()) {
    return parser.add_flag(option.names)->description(option.help)->disable_flag_override();
  }
  CLI::Option* declared = parser.add_option(option.names)->description(option.help)->type_name(option.value);
  if (option.count == Option::Count::kRequired) declared->required();
  if (option.count == Option::Count::kAny) {
    declared->take_all();
    if (declared->get_positional()) declared->expected(0, -1)->allow_extra_args();
  }
  return declared;
}

/// The heading under which --help lists an option.
std::string group_of(const Option& option) {
  for (const auto& [heading, options] : {std::pair{"Search", search_options() + objective_options()},
                                         {"Dispatch cases", case_options()},
                                         {"Benchmark functions", function_options()}}) {
    if (std::ranges::count(options, option.names, &Option::names) > 0) return heading;
  }
  return "Options";
}

/// Says which word was not understood, and what may have been meant.
std::string complaint(const CLI::App& app, const std::vector<Command>& commands, const CLI::ParseError& error) {
  const std::vector<std::string> extras = app.remaining(true);
  const auto chosen =
      std::ranges::find_if(commands, [&app](const Command& one) { return app.got_subcommand(one.name); });
  const bool has_command = chosen != commands.end();
  const std::string help = "; see `gridswarm " + (has_command ? chosen->name + " " : "") + "--help`";
  if (extras.empty()) return error.what() + help;
  const std::string word = extras.front().substr(0, extras.front().find('='));
  const bool is_option = word.starts_with('-');
  if (!has_command && is_option) return "'" + word + "' must follow a command" + help;
  if (has_command && !is_option) return "'" + extras.front() + "' is one argument too many" + help;
  std::vector<std::string> known;
  if (has_command) {
    for (const Option& option : chosen->options) known.push_back(option.key());
  } else {
    for (const Command& command : commands) known.push_back(command.name);
  }
  // The manual and the output speak of generations, so that is what people try first.
  const std::string meant = word == "--generations" ? "--iterations" : word;
  return (has_command ? chosen->name + " has no option '" : "there is no command '") + word + "'" +
         text::did_you_mean(meant, known) + help;
}

Status dispatch(int argc, char** argv) {
  CLI::App app("Economic load dispatch by batched population search, on CUDA and SIMD CPUs.", "gridswarm");
  app.set_version_flag("--version", "gridswarm " GRIDSWARM_VERSION);
  app.footer(
      "Start with `gridswarm solve eld40` or `gridswarm list cases`.\n`gridswarm COMMAND --help` lists a command's "
      "options.");
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(34);
  const std::vector<Command> commands = all_commands();
  std::map<std::string, std::map<std::string, CLI::Option*>> declared;
  for (const Command& command : commands) {
    CLI::App& parser = *app.add_subcommand(command.name, command.summary)->footer("Example: " + command.example);
    for (const Option& option : command.options + Options{{"--json", "", "Print one JSON value and nothing else"}}) {
      declared[command.name][option.key()] = declare(parser, option)->group(group_of(option));
    }
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw InputError(complaint(app, commands, error));
    app.exit(error);
    return kDone;
  }
  for (const Command& command : commands) {
    if (!app.got_subcommand(command.name)) continue;
    std::map<std::string, std::vector<std::string>> given;
    for (const auto& [key, option] : declared[command.name]) {
      if (option->count() > 0) given[key] = option->results();
    }
    const Status status = command.run(Arguments(std::move(given)));
    finish_output();
    return status;
  }
  std::fputs(app.help().c_str(), stderr);
  return kBadInput;
}

Status report(const Message& message, Status status) {
  std::fprintf(stderr, "gridswarm: %s\n", printable(with_flags(message)).c_str());
  return status;
}

}  // namespace
}  // namespace gridswarm::cli

int main(int argc, char** argv) {
  using namespace gridswarm;
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on the size of files is then an error like a full disk.
  try {
    return cli::dispatch(argc, argv);
  } catch (const InputError& error) {
    return cli::report(error.message(), cli::kBadInput);
  } catch (const InfeasibleError& error) {
    return cli::report(error.message(), cli::kAnswerIsNo);
  } catch (const Error& error) {
    return cli::report(error.message(), cli::kMachineFailed);
  } catch (const std::bad_alloc&) {
    return cli::report("out of memory", cli::kMachineFailed);
  } catch (const std::exception& error) {
    return cli::report(error.what(), cli::kMachineFailed);
  }
}
