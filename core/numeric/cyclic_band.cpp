#include "numeric/cyclic_band.hpp"

#include <algorithm>
#include <cmath>

namespace epicycle::detail {

CyclicBand::CyclicBand(Index size, Index half_width) : rows_(size) {
  for (Index i = 0; i < size; ++i) rows_[i].resize(1 + (i < size - half_width ? std::min(i, half_width) : i));
}

void CyclicBand::add(Index row, Index column, double value) {
  if (column <= row) rows_[row][column - first(row)] += value;
}

bool CyclicBand::factorise() {
  for (Index i = 0; i < std::ssize(rows_); ++i) {
    for (Index j = first(i); j <= i; ++j) {
      double rest = at(i, j);
      for (Index k = std::max(first(i), first(j)); k < j; ++k) rest -= at(i, k) * at(j, k);
      if (j == i && !(rest > 0)) return false;
      rows_[i][j - first(i)] = j == i ? std::sqrt(rest) : rest / at(j, j);
    }
  }
  return true;
}

Values CyclicBand::solve(Values right) const {
  for (Index i = 0; i < right.size(); ++i) {
    for (Index j = first(i); j < i; ++j) right[i] -= at(i, j) * right[j];
    right[i] /= at(i, i);
  }
  for (Index i = right.size() - 1; i >= 0; --i) {
    right[i] /= at(i, i);
    for (Index j = first(i); j < i; ++j) right[j] -= at(i, j) * right[i];
  }
  return right;
}

}  // namespace epicycle::detail
