#include "forms/basis.hpp"

#include <optional>

#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "numeric/wide.hpp"

namespace epicycle::detail {
namespace {

/// C(2n, n-k)/C(2n, n-k+1).
Wide bezier_step(Index n, Index k) { return static_cast<Wide>(n - k + 1) / (n + k); }

/// The running product of the steps for `count` points, each over `divisor(k)`.
template <class Divisor>
Values bezier_products(Index count, const Divisor& divisor) {
  Values result = Values::Ones(count / 2 + 1);
  Wide product = 1;
  for (Index k = 1; k <= count / 2; ++k) {
    product = product < near_underflow ? 0 : product * bezier_step(count / 2, k) / divisor(k);
    // An even count holds the harmonics +N and -N in one term; this kernel takes both in full.
    result[k] = static_cast<double>(product) * (2 * k == count ? 2 : 1);
  }
  return result;
}

Values bezier_multipliers(Index count) {
  return bezier_products(count, [](Index) { return Wide{1}; });
}

/// The mean of the interpolant over so many steps of the polygon; over none, the interpolant itself.
template <int Steps>
Values mean_multipliers(Index count) {
  Values result(count / 2 + 1);
  for (Index k = 0; k < result.size(); ++k) result[k] = sinc(static_cast<double>(Steps * k) / count);
  return result;
}

/// The table of bases. It has no default, so the compiler reports a basis that lacks its row.
std::optional<BasisTraits> row_for(Basis basis) {
  using enum PointMeaning;
  switch (basis) {
    case Basis::fourier:
      return BasisTraits{"fourier", coefficient, mean_multipliers<0>};
    case Basis::bezier:
      return BasisTraits{"bezier", control_point, bezier_multipliers};
    case Basis::cyclic:
      return BasisTraits{
          .name = "cyclic", .points = control_point, .multipliers = bezier_multipliers, .backwards = true};
    case Basis::lagrange:
      return BasisTraits{.name = "lagrange",
                         .points = point_on_shape,
                         .multipliers = mean_multipliers<0>,
                         .takes_nodes = true};
    case Basis::tangent1:
      return BasisTraits{"tangent1", control_point, mean_multipliers<1>};
    case Basis::tangent2:
      return BasisTraits{"tangent2", control_point, mean_multipliers<2>};
    case Basis::barycentric:
      return BasisTraits{"barycentric", point_on_shape, mean_multipliers<0>};
  }
  return std::nullopt;
}

}  // namespace

BasisTraits traits_of(Basis basis) {
  const std::optional<BasisTraits> row = row_for(basis);
  if (!row) fail("there is no basis with the number {}", static_cast<int>(basis));
  return *row;
}

const std::string& basis_names() {
  static const std::string names = [] {
    std::string list;
    for (int i = 0; const auto row = row_for(static_cast<Basis>(i)); ++i)
      list += fmt::format("{}{}", i == 0 ? "" : ", ", row->name);
    return list;
  }();
  return names;
}

bool is_bezier(Basis basis) { return traits_of(basis).multipliers == bezier_multipliers; }

Values bezier_multiplier_ratios(Index count, Index degree) {
  return bezier_products(count, [degree](Index k) { return bezier_step(degree, k); });
}

}  // namespace epicycle::detail

namespace epicycle {

std::string_view to_string(Basis basis) { return detail::traits_of(basis).name; }

Basis parse_basis(std::string_view name) {
  for (int i = 0; const auto row = detail::row_for(static_cast<Basis>(i)); ++i) {
    if (detail::lower_case(name) == row->name) return static_cast<Basis>(i);
  }
  detail::fail("unknown basis {}; use one of {}", detail::in_quotes(name), detail::basis_names());
}

}  // namespace epicycle
