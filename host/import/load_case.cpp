#include "host/import/load_case.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gridswarm/error.hpp"
#include "host/import/case_changes.hpp"
#include "host/import/loads/demand_file.hpp"
#include "host/import/loss_file.hpp"
#include "host/import/programs/matpower.hpp"
#include "host/import/programs/other_programs.hpp"
#include "host/import/units/unit_layout.hpp"
#include "host/import/units/unit_table.hpp"
#include "host/import/variables/script_case.hpp"
#include "host/import/variables/script_data.hpp"
#include "host/scripts/gams.hpp"
#include "host/scripts/mat_file.hpp"
#include "host/tables/document.hpp"
#include "host/text/files.hpp"
#include "host/text/message.hpp"
#include "host/text/spelling.hpp"

namespace gridswarm::imports {
namespace {

template <class Step>
auto naming(const std::string& origin, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).starts_with(origin + ": ")) throw;
    throw InputError(origin + ": " + error.message());
  }
}

std::string stem_of(const std::string& path) {
  const std::string file = path.substr(path.rfind('/') + 1);
  return file.substr(0, file.rfind('.'));
}

/// Each entry is the name of a setting, and whether it is given. They all set the same thing.
void refuse_two(std::initializer_list<std::pair<const char*, bool>> settings) {
  const char* first = nullptr;
  for (const auto& [name, given] : settings) {
    if (!given) continue;
    if (first != nullptr)
      throw InputError(text::compose("give {} or {}, not both", text::setting(first), text::setting(name)));
    first = name;
  }
}

class Loader {
 public:
  Loader(std::string origin, const ProblemOptions& options) : origin_(std::move(origin)), options_(options) {
    refuse_two({{"demand", options.demand.has_value()},
                {"demand_file", !options.demand_file.empty()},
                {"demands", !options.demands.empty()},
                {"demand_csv", !options.demand_csv.empty()}});
    refuse_two({{"loss_file", !options.loss_file.empty()},
                {"loss_matrix", !options.loss_matrix.empty()},
                {"loss_json", !options.loss_json.empty()},
                {"loss_csv", !options.loss_csv.empty()}});
    if (const std::optional<double> base = options.base_mva; base && !(*base > 0))
      throw InputError(text::compose("{} must be positive, got {}", text::setting("base_mva"), *base));
    if (!options.network.empty() && options.network != "dc") {
      throw InputError(text::compose("{} must be dc, got {}; leave it out for a dispatch without a network",
                                     text::setting("network"), text::excerpt(options.network)));
    }
    given_ = given_demands(options);
  }

  Case from_document(tables::Document document) {
    Case system = read_by_kind(std::move(document));
    if (system.name.empty()) system.name = stem_of(origin_);
    return finish(std::move(system), true);
  }

  Case from_case(Case system) {
    refuse_table_options();
    return finish(std::move(system), false);
  }

 private:
  Case read_by_kind(tables::Document document) {
    if (std::optional<Case> system = naming(origin_, [&] { return from_other_program(document); })) return *system;
    const std::string& text = document.text;
    const bool is_called_json = text::heading_key(origin_).ends_with("json") && document.sheets.empty();
    if (!text::looks_like_json(text) && !is_called_json) return from_table(std::move(document));
    refuse_table_options();
    return case_from_json(text, origin_);
  }

  /// Nothing for a case file or a table.
  std::optional<Case> from_other_program(const tables::Document& document) {
    if (!document.mat_file.empty()) return from_scripts({scripts::read_mat_file(document.mat_file)});
    const std::string& text = document.text;
    refuse_files_without_costs(text);
    if (std::optional<Case> system = case_from_other_json(text, expected_supply(), options_.commitment, notify_)) {
      refuse_table_options();
      return system;
    }
    const std::size_t line = VariableChoices(options_.variables).line;
    if (const std::optional<std::string> code = code_of_notebook(text))
      return from_scripts(scripts::run_scripts(*code, {scripts::Language::kPython, line}));
    const scripts::Language language = scripts::language_of(origin_);
    if (language == scripts::Language::kUnknown && scripts::looks_like_gams(text))
      return from_scripts({scripts::read_gams(text)});
    const bool is_object = text::looks_like_json(text) && text.find('{') != std::string::npos;
    if (is_object || !scripts::looks_like_script(text, language)) return std::nullopt;
    return from_scripts(scripts::run_scripts(text, {language, line}));
  }

  Case from_table(tables::Document document) {
    if (!options_.variables.empty()) {
      throw InputError(text::compose("{} is for scripts, and {} is a table; name its columns with {}",
                                     text::setting("variables"), origin_, text::setting("columns")));
    }
    const bool several = document.sheets.size() > 1;
    tables::Grid grid = tables::table_of(std::move(document), has_unit_header);
    if (several) notify_("the units are read from " + grid.origin() + ", and nothing from the other sheets");
    table_takes_base_ = has_per_unit_heading(grid);
    Case system = case_from_table(std::move(grid), options_, given_.period_hours, notify_);
    base_is_known_ = false;
    is_table_ = true;
    report_own_demand(system);
    return system;
  }

  Case from_scripts(std::vector<scripts::Script> all) {
    if (const auto matpower = std::ranges::find_if(all, is_matpower); matpower != all.end()) {
      const VariableChoices choices(options_.variables);
      if (choices.meanings.empty() && choices.places.empty()) {
        refuse_options_for_columns();
        return case_from_matpower(*matpower, options_, expected_supply(), notify_);
      }
    }
    ScriptCase found = case_from_scripts(std::move(all), origin_, options_, given_.period_hours, notify_);
    is_table_ = true;
    report_own_demand(found.system);
    base_is_known_ = false;
    if (found.loss) {
      notify_("the loss coefficients are taken from the file");
      set_loss(found.system, std::move(*found.loss), origin_);
    }
    return std::move(found.system);
  }

  [[nodiscard]] ExpectedSupply expected_supply() const {
    return {given_.values.empty() ? std::nullopt : std::optional(std::ranges::max(given_.values)),
            options_.replaces_loss()};
  }

  void refuse_options_for_columns() const {
    if (options_.columns.empty() && options_.fuel_prices.empty()) return;
    throw InputError(text::compose("{} is for unit tables, and {} is not one",
                                   text::setting(options_.columns.empty() ? "fuel_prices" : "columns"), origin_));
  }

  void refuse_table_options() const {
    refuse_options_for_columns();
    if (options_.variables.empty()) return;
    throw InputError(text::compose("{} is for scripts, and {} is not one", text::setting("variables"), origin_));
  }

  void report_own_demand(const Case& system) const {
    if (!given_.values.empty() || system.demand.empty()) return;
    notify_(system.demand.size() == 1
                ? fmt::format("the demand of {} MW is taken from the file", system.demand[0])
                : fmt::format("demands for {} periods are taken from the file", system.demand.size()));
  }

  [[nodiscard]] LossFile given_loss(const std::string& origin, const Case& system) const {
    if (!options_.loss_matrix.empty()) return {{.b = options_.loss_matrix}};
    if (!options_.loss_json.empty()) return read_loss({origin, options_.loss_json}, system, options_.on_notice);
    if (!options_.loss_csv.empty()) return read_loss({origin, options_.loss_csv}, system, options_.on_notice);
    return read_loss(tables::read_document(origin, options_.on_notice), system, options_.on_notice);
  }

  void set_loss(Case& system, LossFile file, const std::string& origin) {
    if (file.states_base && options_.base_mva.value_or(file.loss.base_mva) != file.loss.base_mva) {
      throw InputError(text::compose("{} is {}, but {} says {}", text::setting("base_mva"), *options_.base_mva, origin,
                                     file.loss.base_mva));
    }
    base_is_known_ = file.states_base;
    system.loss = std::move(file.loss);
    system.reference.reset();
  }

  void warn_of_ramps(const Case& system) const {
    const auto has_ramp = [](const Unit& unit) { return unit.ramp_up || unit.ramp_down; };
    const double hours = given_.period_hours.value_or(system.period_hours);
    if (is_table_ || hours == system.period_hours || std::ranges::none_of(system.units, has_ramp)) return;
    notify_(fmt::format("warning: the ramp limits keep their MW for one period, which now lasts {:g} h and not {:g} h",
                        hours, system.period_hours));
  }

  /// The case had `own_periods` before its demand was replaced.
  void validate_changed(const Case& system, std::size_t own_periods) const try {
    validate(system);
  } catch (const InputError& error) {
    const bool is_of_length = std::string_view(error.what()).find(", but demand has ") != std::string_view::npos;
    if (!is_of_length || own_periods < 2 || own_periods == system.demand.size()) throw;
    throw InputError(text::compose("{}; the case's series are for {} periods, so give as many demands with {}",
                                   error.message(), own_periods, text::setting("demand_file")));
  }

  Case finish(Case system, bool from_file) {
    const std::size_t own_periods = system.demand.size();
    warn_of_ramps(system);
    set_periods(system, given_);
    if (system.demand.empty())
      throw InputError(
          origin_ + text::compose(": a unit table needs the demand; give it with {}", text::setting("demand", "MW")));
    // A source that says which units may be off is left as it is.
    const auto may_stop = [](const Unit& unit) { return unit.commitment.has_value(); };
    if (options_.commitment && !is_table_ && std::ranges::none_of(system.units, may_stop)) allow_stops(system);
    naming(origin_, [&] {
      set_requirements(system, options_, notify_);
      validate_changed(system, own_periods);
    });
    const std::string& path = options_.loss_file;
    const std::string loss_origin = !options_.replaces_loss() ? origin_ : path.empty() ? "loss" : path;
    if (options_.replaces_loss()) set_loss(system, given_loss(loss_origin, system), loss_origin);
    if (const std::optional<double> base = options_.base_mva; base && (system.loss || !table_takes_base_)) {
      if (!system.loss)
        throw InputError(text::compose("{} is the base of loss coefficients; give them with {}",
                                       text::setting("base_mva"), text::setting("loss_file", "FILE")));
      if (system.loss->base_mva != *base) system.reference.reset();
      system.loss->base_mva = *base;
      base_is_known_ = true;
    }
    if (system.loss && (from_file || options_.replaces_loss() || options_.base_mva)) {
      naming(loss_origin, [&] {
        validate(system);
        review_loss(system, base_is_known_, notices_about(loss_origin, options_.on_notice));
      });
    }
    return system;
  }

  std::string origin_;
  const ProblemOptions& options_;
  text::Notify notify_ = notices_about(origin_, options_.on_notice);
  Demands given_;
  bool is_table_ = false;          ///< Its reader has fitted the ramps to the period, and has read any commitment.
  bool base_is_known_ = true;      ///< The case format says what a missing base means; other files do not.
  bool table_takes_base_ = false;  ///< Its columns are per unit, so a base has a use without losses.
};

}  // namespace

Case case_from_document(tables::Document document, const ProblemOptions& options) {
  Loader loader(document.origin, options);
  return loader.from_document(std::move(document));
}

Case case_with_options(Case system, const ProblemOptions& options) {
  Loader loader(system.name.empty() ? "case" : system.name, options);
  return loader.from_case(std::move(system));
}

Case load_case(const std::string& name, const ProblemOptions& options) {
  const std::vector<std::string> builtin = builtin_case_names();
  if (std::ranges::find(builtin, name) != builtin.end()) return Loader(name, options).from_case(builtin_case(name));
  if (!text::document_exists(name)) {
    throw InputError(text::compose("'{}' is neither a built-in problem nor a file{}; see {}", name,
                                   text::did_you_mean(name, builtin), text::listing("cases")));
  }
  return case_from_document(tables::read_document(name, options.on_notice), options);
}

}  // namespace gridswarm::imports
