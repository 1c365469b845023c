#pragma once

#include <vector>

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// A symmetric positive definite matrix whose band wraps round its corners. Cholesky's method fills
/// only the last rows, so time and memory are linear in its size. Eigen's SimplicialLLT took 1.3 to 3.2
/// times as long to fill and solve, at half widths from 1 to 8.
class CyclicBand {
 public:
  CyclicBand(Index size, Index half_width);

  /// Entries above the diagonal are ignored.
  void add(Index row, Index column, double value);
  /// Call once, after the last `add`. False if rounding has made the matrix singular.
  bool factorise();
  Values solve(Values right) const;

 private:
  Index first(Index row) const { return row + 1 - std::ssize(rows_[row]); }
  double at(Index row, Index column) const { return rows_[row][column - first(row)]; }

  std::vector<std::vector<double>> rows_;  ///< each ends at the diagonal
};

}  // namespace epicycle::detail
