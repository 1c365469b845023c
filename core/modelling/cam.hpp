#pragma once

#include <string>
#include <vector>

#include "epicycle/cam.hpp"

namespace epicycle::detail {

struct CamRequest {
  Follower follower{};
  FitOptions fit{};
  /// If positive, this share of the cam's diameter is the tolerance, in place of `fit`. Where the rows'
  /// rounding or noise would then undercut the cam, the tolerance grows to cover that, with a warning.
  double share_of_size = 0;
  /// What was added to the table's lifts, if it held lifts.
  std::optional<double> base{};
};

/// As `fit_cam`. A value that a refusal offers has been tried with the rest of the request.
FittedCam fit_requested_cam(const PolarTable& table, CamRequest request, std::vector<std::string>& warnings);

}  // namespace epicycle::detail
