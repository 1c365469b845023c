#include "numeric/taylor_table.hpp"

#include <bit>
#include <vector>

#include "numeric/fourier.hpp"
#include "numeric/simd/taylor_cells.hpp"

namespace epicycle::detail {
namespace {

using simd::TaylorCell;

/// The top wave turns by at most π/16 in half a cell.
Index taylor_cell_count(const Matrix& coefficients) {
  return static_cast<Index>(std::bit_ceil(static_cast<size_t>(16 * degree_of(coefficients))));
}

/// Below these degrees the waves are as cheap, and above them the table outgrows the caches.
bool suits_table(const Matrix& coefficients) {
  return degree_of(coefficients) >= 16 && degree_of(coefficients) < gridded_degree &&
         coefficients.cols() <= TaylorCell::slots;
}

/// The series of each power's coefficient, side by side. Two powers more are folded into the lower ones by
/// Chebyshev's polynomials, which leaves (π/16)^10/(512·10!) of a wave, and a sixth as much from the rest.
Matrix series_of_powers(const Matrix& coefficients, Index cells) {
  const Index columns = coefficients.cols();
  Matrix series(coefficients.rows(), (TaylorCell::terms + 2) * columns);
  const auto of_power = [&](Index power) { return series.middleCols(power * columns, columns); };
  of_power(0) = coefficients;
  for (Index power = 1; power < TaylorCell::terms + 2; ++power)
    of_power(power) = differentiated(of_power(power - 1) * (two_pi / (cells * power)), 1);
  for (const Index top : {TaylorCell::terms, TaylorCell::terms + 1}) {
    double share = 1;  // of this power in the monic polynomial for [-1/2, 1/2]
    for (Index power = top; power >= 2; power -= 2) {
      share *= -power * (power - 1) / (4.0 * (top - power + 2) * (top + power - 2));
      of_power(power - 2) -= share * of_power(top);
    }
  }
  return series.leftCols(TaylorCell::terms * columns);
}

std::vector<TaylorCell> taylor_table(const Matrix& coefficients) {
  const Index cells = taylor_cell_count(coefficients);
  const Index columns = coefficients.cols();
  const Matrix values = synthesise(series_of_powers(coefficients, cells), cells);
  std::vector<TaylorCell> table(cells);
  for (Index power = 0; power < TaylorCell::terms; ++power) {
    for (Index slot = 0; slot < columns; ++slot) {
      for (Index j = 0; j < cells; ++j)
        table[j].coefficients[power][slot] = values(j, power * columns + slot);
    }
  }
  return table;
}

}  // namespace

bool table_pays(const Matrix& coefficients, const ValuesView& t) {
  constexpr Index least_points = 16'384;  // fewer do not repay making the table
  return t.size() >= least_points && suits_table(coefficients) &&
         t.cwiseAbs().maxCoeff() <= simd::TaylorCells::largest_angle;
}

bool table_pays_on_grid(const Matrix& coefficients, Index count) {
  constexpr Index least_per_cell = 32;  // one block of the widest vectors
  return suits_table(coefficients) && count >= least_per_cell * taylor_cell_count(coefficients);
}

Matrix tabled_sums(const Matrix& coefficients, const ValuesView& t) {
  const auto table = taylor_table(coefficients);
  Matrix result(t.size(), coefficients.cols());
  simd::cells_at({table.data(), std::ssize(table), result.cols()}, t.data(), t.size(), result.data());
  return result;
}

Matrix tabled_sums_on_grid(const Matrix& coefficients, Index count) {
  const auto table = taylor_table(coefficients);
  Matrix result(count, coefficients.cols());
  simd::cells_on_grid({table.data(), std::ssize(table), result.cols()}, count, result.data());
  return result;
}

}  // namespace epicycle::detail
