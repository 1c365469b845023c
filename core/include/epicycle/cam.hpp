#pragma once

#include "epicycle/fit.hpp"

namespace epicycle {

/// What touches a cam. It slides along a line through the cam's centre.
struct Follower {
  enum class Kind { knife, flat, roller };

  Kind kind = Kind::knife;
  double radius = 0;  ///< of a roller
};

}  // namespace epicycle
