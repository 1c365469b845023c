#include "call.hpp"

#include <Message.hxx>
#include <algorithm>
#include <map>
#include <set>
#include <sstream>

namespace epicycle::draw {
namespace {

struct Grammar {
  std::size_t fewest = 0;
  std::size_t most = 0;
  std::map<std::string, std::size_t> value_counts;
  std::set<std::string> may_take_list;
  bool options_repeat = false;
};

Grammar grammar_of(const std::string& usage) {
  Grammar grammar;
  std::istringstream words(usage);
  for (std::string word; words >> word;) {
    if (word.starts_with("[-")) {
      const std::string name = word.substr(1, word.find(']') - 1);
      std::size_t& count = grammar.value_counts[name];
      while (!word.ends_with(']') && words >> word) {
        if (word.starts_with('?')) grammar.may_take_list.insert(name);
        count += word.starts_with('?') ? 0 : 1;
      }
    } else if (word == "...") {
      grammar.options_repeat = true;
    } else {
      if (!word.starts_with('[')) ++grammar.fewest;
      grammar.most = word.ends_with("...") ? std::string::npos : grammar.most + 1;
    }
  }
  return grammar;
}

/// "-pi" is a number, and "-tolerance" a mistake.
bool looks_like_option(const std::string& word) {
  if (word.size() < 2 || word[0] != '-') return false;
  if (word.find_first_not_of("-abcdefghijklmnopqrstuvwxyz") != std::string::npos) return false;
  try {
    real_in(word);
    return word[1] == '-';
  } catch (const Error&) {
    return true;
  }
}

std::string option_of(const detail::Option& declared) { return '-' + detail::dashed(declared.name); }

std::string usage_of(const detail::Option& declared) {
  std::string usage = '[' + option_of(declared);
  for (const detail::Parameter& parameter : declared.parameters) {
    usage += fmt::format(" {1}{0}{1}", parameter.symbol, parameter.optional ? "?" : "");
  }
  return usage + "] ";
}

}  // namespace

Call::Call(const std::string& usage, const Words& words) {
  const Grammar grammar = grammar_of(usage);
  for (auto word = words.begin(); word != words.end(); ++word) {
    const std::string name = word->substr(word->starts_with("--") ? 1 : 0);
    const auto known = grammar.value_counts.find(name);
    if (known == grammar.value_counts.end()) {
      if (looks_like_option(*word)) throw UsageError("unknown option " + detail::in_quotes(*word));
      operands_.push_back(*word);
      continue;
    }
    auto count = static_cast<std::ptrdiff_t>(known->second);
    if (words.end() - word <= count) {
      throw UsageError(fmt::format("{} needs {} value{}", name, count, count == 1 ? "" : "s"));
    }
    if (grammar.may_take_list.contains(name) && words.end() - word > count + 1 &&
        items_of(word[count + 1]).size() > 1)
      ++count;
    if (has(name) && !grammar.options_repeat) throw UsageError(name + " is given twice");
    options_.push_back({name, Words(word + 1, word + 1 + count)});
    word += count;
  }
  if (operands_.size() < grammar.fewest) throw UsageError("too few arguments");
  if (operands_.size() > grammar.most) {
    throw UsageError("unexpected argument " + detail::in_quotes(operands_[grammar.most]));
  }
}

const Option* Call::find(std::string_view name) const {
  for (const Option& option : options_) {
    if (option.name == name) return &option;
  }
  return nullptr;
}

std::string Call::text(std::string_view name) const {
  const Option* const option = find(name);
  if (option == nullptr) return "";
  if (option->values.at(0).empty()) detail::fail("{} is empty; give it a value, or leave it out", name);
  return option->values[0];
}

void Call::allow_one_of(const Words& names) const {
  const std::string* first = nullptr;
  for (const std::string& name : names) {
    if (!has(name)) continue;
    if (first != nullptr) throw UsageError(fmt::format("give only one of {} and {}", *first, name));
    first = &name;
  }
}

void Call::require_with(const Words& names, std::string_view needed) const {
  for (const std::string& name : names) {
    if (has(name) && !has(needed)) throw UsageError(fmt::format("{} needs {}", name, needed));
  }
}

std::string usage_of(detail::Stage first, detail::Stage last) {
  std::string usage;
  for (const detail::Declaration& declared : detail::declarations()) {
    if (declared.stage < first || declared.stage > last) continue;
    usage += usage_of(declared);
    for (const detail::Option& setting : declared.settings) {
      if (usage.find('[' + option_of(setting)) == std::string::npos) usage += usage_of(setting);
    }
  }
  return usage;
}

std::vector<detail::Step> steps_in(const Call& call, detail::Stage first, detail::Stage last) {
  std::map<std::string, const detail::Declaration*> operations;
  std::map<std::string_view, Words> settings;
  std::map<std::string, Words> owners;
  Words builds;
  for (const detail::Declaration& declared : detail::declarations()) {
    if (declared.stage < first || declared.stage > last) continue;
    operations[option_of(declared)] = &declared;
    if (declared.stage == detail::Stage::build) builds.push_back(option_of(declared));
    for (const detail::Option& setting : declared.settings) {
      owners[option_of(setting)].push_back(option_of(declared));
      if (const Option* given = call.find(option_of(setting))) settings[setting.name] = given->values;
    }
  }
  for (const auto& [setting, needed] : owners) {
    if (call.has(setting) &&
        std::ranges::none_of(needed, [&](const std::string& name) { return call.has(name); }))
      throw UsageError(fmt::format("{} needs {}", setting, detail::one_of(needed)));
  }
  call.allow_one_of(builds);
  detail::Syntax words = syntax();
  words.decimal = decimal_mark(call);
  std::vector<detail::Step> steps;
  for (const auto& [name, values] : call.options()) {
    if (!operations.contains(name)) continue;
    steps.push_back(words.step(*operations[name], values, settings));
    steps.back().place = name;
    warn(steps.back().warnings);
  }
  return steps;
}

NurbsOptions nurbs_options(const Call& call) {
  return {.tolerance = call.value("-tol", length_in),
          .degree = call.value("-nurbs-degree", whole_in).value_or(NurbsOptions{}.degree),
          .exact = call.has("-exact"),
          .nurbs_only = call.has("-nurbs-only")};
}

char decimal_mark(const Call& call) {
  if (!call.has("-decimal")) return 0;
  const std::string mark = call.text("-decimal");
  return detail::at_place("-decimal", [&] { return detail::decimal_mark(mark); });
}

const std::string& file_name(const std::string& word) {
  if (word.find('\0') == std::string::npos) return word;
  detail::fail("{} is no file name, as it holds a NUL", detail::in_quotes(word));
}

void warn(const Words& warnings, const std::string& place) {
  const std::string start = "Warning: " + (place.empty() ? "" : place + ": ");
  for (const std::string& warning : warnings)
    Message::SendWarning((start + detail::spelled(warning, in_draw_words)).c_str());
}

}  // namespace epicycle::draw
