#pragma once

/// Sizes past which Epicycle refuses at once. Later releases may raise them.
namespace epicycle::limits {

inline constexpr long file_bytes = 64L << 20;
inline constexpr int nesting = 16;
inline constexpr int objects = 10'000;
inline constexpr int name_bytes = 1'000;
inline constexpr int table_rows = 2'000'000;
inline constexpr int table_columns = 70'000;
/// Of a closed curve.
inline constexpr int degree = 100'000;
/// Of a surface, each way.
inline constexpr int surface_degree = 2'000;
inline constexpr int net_points = 1'000'000;
/// Of an open rational curve, and of a p-spline.
inline constexpr int rational_degree = 500;
inline constexpr int p_spline_degree = 200;
inline constexpr int knots = 100'000;
inline constexpr int contour_pieces = 100'000;
/// Of a DXF or an SVG, with every block and `use` drawn out: its points, and what stands within what.
inline constexpr int drawing_points = 1'000'000;
inline constexpr int drawing_nesting = 100;
/// Of a machine.
inline constexpr int layers = 100;
inline constexpr long machine_bytes = 4L << 20;
/// Of a p-spline, in radians.
inline constexpr double polar_angle = 1e6;
/// Forms with nodes of their own cost the square of this.
inline constexpr int nodes = 4'001;
inline constexpr int derivative = 1'000;
inline constexpr int samples = 20'000'000;
inline constexpr int poles = 2'000'000;
/// Open CASCADE's own limit.
inline constexpr int nurbs_degree = 25;
inline constexpr int triangles = 5'000'000;
inline constexpr double coordinate = 1e15;

}  // namespace epicycle::limits
