#pragma once

/// Sizes past which a sweep is refused.
namespace epicycle::detail {

inline constexpr int most_sweep_turns = 100;
inline constexpr int most_sweep_sizes = 200;
/// And its reciprocal is the least.
inline constexpr double largest_size_factor = 1000;
/// A section's symmetry is sought down to a turn of one degree.
inline constexpr int highest_symmetry = 360;
/// Of a fitted skin. A sector solves an equation for each sample near its caps, so it gets fewer.
inline constexpr int most_ring_poles = 500'000;
inline constexpr int most_sector_poles = 150'000;

}  // namespace epicycle::detail
