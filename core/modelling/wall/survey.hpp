#pragma once

#include "modelling/wall/parallel.hpp"

namespace epicycle::detail {

struct Summit {
  double value = -infinity;
  double u = 0;
  double v = 0;
};

/// The numbers, column by column, of the finite values that no neighbour's exceeds: the `most` highest, in
/// falling order. The first row follows the last, and if `wraps` so do the columns.
std::vector<Index> periodic_peaks(const Matrix& values, bool wraps, std::size_t most);

/// The rays on a grid over one period of one sheet, fine enough to show every bend.
class Survey {
 public:
  /// The parallel must outlive it.
  explicit Survey(const Parallel& parallel);

  const Parallel& parallel() const { return *parallel_; }
  Index count_u() const { return count_u_; }
  Index count_v() const { return count_v_; }
  Eigen::Vector2d steps() const { return steps_; }
  /// Ray (i, j) is number j·count_u + i.
  const Rays& rays() const { return rays_; }
  Eigen::Vector2d parameters(Index number) const;

  /// `periodic_peaks` of a value for each ray.
  std::vector<Index> peaks(const Values& values, std::size_t most) const;
  using Height = std::function<double(const Ray&)>;
  /// The largest value, between the rays too. Peaks of the grid below `floor` are taken as they are.
  Summit highest(const Height& height, double floor = -infinity) const;

 private:
  Summit climbed(const Height& height, Summit summit) const;

  const Parallel* parallel_;
  Index count_u_;
  Index count_v_;
  Eigen::Vector2d steps_;
  Rays rays_;
};

/// Where the offset first touches itself as the thickness is scaled up from 0, if it does below the scale
/// `most`, at which it must not yet fold. The value is that scale. Rays that pass each other are searched by
/// Newton's method, so what it finds is real; finding none is strong evidence, not a proof.
std::optional<Summit> first_contact(const Survey& survey, double most);

}  // namespace epicycle::detail
