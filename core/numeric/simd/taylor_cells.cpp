#include "numeric/simd/taylor_cells.hpp"

#include <algorithm>

#include "numeric/simd/quarter_turn.hpp"
#include "numeric/simd/targets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numeric/simd/taylor_cells.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "numeric/simd/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace epicycle::detail::simd::HWY_NAMESPACE {
namespace {

constexpr Index terms = TaylorCell::terms;
constexpr Index slots = TaylorCell::slots;
constexpr Index block = 96;

const TaylorCell& cell_of(const TaylorCells& table, Index cell) {
  return table.cells[cell & (table.count - 1)];
}

/// The cells of a block of angles, and the places within them. Past `count` they are those of angle 0.
struct Places {
  double cell[block];
  double offset[block];

  HWY_INLINE Places(const double* t, Index count, double cells) {
    const Lanes scale = all(cells / (4 * quarter_turn));
    for (Index i = 0; i < block; i += lanes) {
      const Lanes angle = i < count ? load_some(t + i, count - i) : all(0);
      const Lanes nearest = hn::Round(angle * scale);
      const Lanes rest = hn::NegMulAdd(nearest, all(4 * quarter_high / cells), angle);
      hn::StoreU(nearest, tag, cell + i);
      hn::StoreU(hn::NegMulAdd(nearest, all(4 * quarter_low / cells), rest) * scale, tag, offset + i);
    }
  }
};

/// Horner's rule for the points `first` + I, whose latencies overlap. A vector holds the slots of one point.
template <int... I>
HWY_INLINE void fill_rows(const TaylorCells& table, const Places& places, Index first, double* rows) {
  constexpr hn::CappedTag<double, slots> across;
  using Row = hn::Vec<decltype(across)>;
  const TaylorCell* const cells[] = {&cell_of(table, static_cast<Index>(places.cell[first + I]))...};
  const Row offsets[] = {hn::Set(across, places.offset[first + I])...};
  for (Index slot = 0; slot < slots; slot += hn::MaxLanes(across)) {
    Row sums[] = {hn::Load(across, cells[I]->coefficients[terms - 1] + slot)...};
#pragma GCC unroll 16
    for (Index power = terms - 2; power >= 0; --power)
      ((sums[I] = hn::MulAdd(sums[I], offsets[I], hn::Load(across, cells[I]->coefficients[power] + slot))),
       ...);
    (hn::StoreU(sums[I], across, rows + (first + I) * slots + slot), ...);
  }
}

/// Horner's rule for one slot of a cell.
template <class P>
HWY_INLINE P slot_at(const TaylorCell& cell, Index slot, const P& offsets) {
  P sum = P::of(cell.coefficients[terms - 1][slot]);
#pragma GCC unroll 16
  for (Index power = terms - 2; power >= 0; --power)
    sum = P::of(cell.coefficients[power][slot]).plus(sum, offsets);
  return sum;
}

/// The points of a grid from `first` on, all in one cell.
template <class P>
HWY_INLINE void fill_from_cell(const TaylorCells& table, Index cell, Index first, Index count,
                               double* values) {
  const P offsets = P::of(-cell * count).plus(P::counting_from(first), P::of(table.count)) * (1.0 / count);
  for (Index column = 0; column < table.columns; ++column) {
    slot_at(cell_of(table, cell), column, offsets)
        .store_up_to(count - first, values + column * count + first);
  }
}

}  // namespace

void cells_at(const TaylorCells& table, const double* t, Index count, double* values) {
  double rows[block * slots];
  for (Index first = 0; first < count; first += block) {
    const Index size = std::min(block, count - first);
    const Places places(t + first, size, table.count);
    for (Index i = 0; i < block; i += 6) fill_rows<0, 1, 2, 3, 4, 5>(table, places, i, rows);
    for (Index column = 0; column < table.columns; ++column) {
#pragma GCC unroll 4
      for (Index i = 0; i < size; ++i) values[column * count + first + i] = rows[i * slots + column];
    }
  }
}

void cells_on_grid(const TaylorCells& table, Index count, double* values) {
  using Wide = Pack<0, 1, 2, 3>;
  for (Index cell = 0, first = 0; first < count; ++cell) {
    const Index end = std::min(count, (2 * cell + 1) * count / (2 * table.count) + 1);
    for (; first + Wide::size <= end; first += Wide::size)
      fill_from_cell<Wide>(table, cell, first, count, values);
    // What spills into the next cell is overwritten from there.
    for (; first < end; first += lanes) fill_from_cell<Pack<0>>(table, cell, first, count, values);
    first = end;
  }
}

}  // namespace epicycle::detail::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace epicycle::detail::simd {

HWY_EXPORT(cells_at);
HWY_EXPORT(cells_on_grid);

void cells_at(const TaylorCells& table, const double* t, std::ptrdiff_t count, double* values) {
  HWY_DYNAMIC_DISPATCH(cells_at)(table, t, count, values);
}

void cells_on_grid(const TaylorCells& table, std::ptrdiff_t count, double* values) {
  HWY_DYNAMIC_DISPATCH(cells_on_grid)(table, count, values);
}

}  // namespace epicycle::detail::simd
#endif
