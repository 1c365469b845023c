#pragma once

#include "options.hpp"

/// What eval computes and prints.
namespace epicycle::cli {

Points answer_to(const Query& query, const Geometry& geometry);
std::string points_text(const Points& points, bool json);

}  // namespace epicycle::cli
