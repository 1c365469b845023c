#pragma once

#include <algorithm>
#include <optional>

#include "numeric/check.hpp"

namespace epicycle::detail {

/// Runs `work` with the tolerance. Each step and each object has its own least tolerance, so one that a
/// refusal offers is tried first, and raised until it works. If none would, the refusal is the one that
/// remains.
template <class Work>
auto with_offer_tried(std::optional<double> tolerance, const Work& work) {
  try {
    return work(tolerance);
  } catch (const Error& refusal) {
    if (offered_tolerance(refusal) == 0) throw;
    double tried = tolerance.value_or(0);
    for (double offer = offered_tolerance(refusal); offer > 0;) {
      tried = std::max(std::exchange(offer, 0), 2 * tried);
      try {
        work(std::optional(tried));
      } catch (const Error& next) {
        offer = offered_tolerance(next);
        if (offer == 0) throw;
      }
    }
    if (tried == offered_tolerance(refusal)) throw;
    throw offering(tried, refusal);
  }
}

}  // namespace epicycle::detail
