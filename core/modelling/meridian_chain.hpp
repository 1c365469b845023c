#pragma once

#include "modelling/meridian.hpp"

namespace epicycle::detail {

/// Meridians that follow one another, and so make one profile.
struct MeridianChain {
  struct Link {
    std::size_t object = 0;
    bool backward = false;
    /// Where the meridian's own start and end are put: on the axis, or on its neighbours' ends.
    std::array<Vector, 2> ends{Vector::Zero(), Vector::Zero()};
  };

  std::vector<Link> links{};
  /// Lines on the axis that close it. They sweep nothing.
  std::vector<std::size_t> closers{};
  bool closed = false;
  /// Of its start, and its end.
  std::array<bool, 2> on_axis{};
  /// For each free end that looks meant to lie on the axis or on another end.
  std::vector<std::string> warnings{};

  Vector end(bool last) const;
  bool bounds_a_solid() const { return closed || (on_axis[0] && on_axis[1]); }
};

/// One meridian for each object. Ends on the axis join nothing. Throws Error where three ends meet.
std::vector<MeridianChain> chains_of_meridians(const std::vector<Object>& objects,
                                               const std::vector<Meridian>& meridians,
                                               const brep::Line& axis);

}  // namespace epicycle::detail
