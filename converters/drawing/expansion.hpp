#pragma once

#include <algorithm>
#include <map>

#include "drawing/linework.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

/// How much a block or an element draws, found before any of it is drawn, and only once for each.
template <class Key>
class Expansion {
 public:
  /// `count_points` calls this again for whatever the key holds or refers to, and `describe` names the key.
  /// Throws Error for a cycle, and past the limits of nesting and of points.
  template <class Count, class Describe>
  double points_of(const Key& key, const Count& count_points, const Describe& describe) {
    const auto [at, is_new] = known_.try_emplace(key);
    Size& size = at->second;
    if (is_new) {
      require_drawing_depth(++depth_);
      const std::size_t beside = std::exchange(height_, 0);
      size.points = count_points();
      size.height = std::exchange(height_, beside) + 1;
      --depth_;
    }
    if (size.height == 0) fail("{} contains itself", describe());
    require_drawing_depth(depth_ + size.height);
    require_drawing_points(size.points);
    height_ = std::max(height_, size.height);
    return size.points;
  }

 private:
  struct Size {
    double points = 0;
    std::size_t height = 0;  ///< 0 while it is being counted
  };
  std::map<Key, Size> known_;
  std::size_t depth_ = 0;
  std::size_t height_ = 0;  ///< the greatest among the parts counted so far of the key in hand
};

/// Text is read again for each copy, so this much of it counts as a point, whatever it says.
inline constexpr double bytes_as_one_point = 200;

}  // namespace epicycle::detail
