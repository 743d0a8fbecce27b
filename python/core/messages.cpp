#include "python/core/messages.hpp"

#include <algorithm>

namespace gridswarm::python {
namespace {

/// One keyword takes every form of a demand, a loss or a plan.
std::string keyword_of(const std::string& setting) {
  if (setting == "demands" || setting == "demand_file" || setting == "demand_csv") return "demand";
  if (setting.starts_with("loss_")) return "loss";
  if (setting == "plan_json") return "plan";
  if (setting == "start") return "x0";
  return setting == "folder" ? "out" : setting;
}

/// A word or a percentage is a string in Python. A number, or a placeholder in capitals, stays as it is.
std::string literal_of(const std::string& value) {
  const bool is_word =
      std::ranges::any_of(value, [](char letter) { return (letter >= 'a' && letter <= 'z') || letter == '%'; });
  return is_word ? '"' + value + '"' : value;
}

std::string with_keywords(const Message& message) {
  std::string all;
  for (const auto& [kind, text, value] : message.parts()) {
    if (kind == Message::Kind::kSetting) {
      all +=
          text == "commitment" ? "commitment=True" : keyword_of(text) + (value.empty() ? "" : "=" + literal_of(value));
    } else if (kind == Message::Kind::kParameter) {
      all += "parameters[\"" + text + "\"]";
    } else if (kind == Message::Kind::kListing) {
      all += "gridswarm.available(\"" + text + "\")";
    } else {
      all += text;
    }
  }
  return all;
}

void raise_as(const char* kind, const Error& error) {
  const nb::object type = nb::module_::import_("gridswarm._errors").attr(kind);
  const nb::object raised = type(with_keywords(error.message()));
  if (!error.setting().empty()) raised.attr("setting") = keyword_of(error.setting());
  PyErr_SetObject(type.ptr(), raised.ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const InfeasibleError& error) {
    raise_as("InfeasibleError", error);
  } catch (const Error& error) {
    raise_as("MachineError", error);
  }
}

}  // namespace

NoticeHandler Notices::handler() {
  return [this](const Notice& notice) { texts.push_back(with_keywords(notice.message())); };
}

void Notices::add(const std::vector<Notice>& notices) { std::ranges::for_each(notices, handler()); }

void bind_messages(nb::module_& module) {
  nb::register_exception_translator(translate);
  nb::class_<Notices>(module, "Notices").def(nb::init()).def_ro("texts", &Notices::texts);
}

}  // namespace gridswarm::python
