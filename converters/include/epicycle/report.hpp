#pragma once

#include <string>
#include <vector>

#include "epicycle/measures.hpp"
#include "epicycle/model.hpp"

namespace epicycle {

struct Report {
  std::vector<ObjectReport> objects{};
  std::vector<std::string> warnings{};
};

/// Each object's form and measures. A surface that bounds no solid gets a warning, and no volume.
Report describe(const std::vector<Object>& objects);

std::string to_json(const Report& report);
/// For people to read; without the warnings.
std::string to_text(const Report& report);

}  // namespace epicycle
