#include "stellarator/vmec.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <cstdint>
#include <map>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "stellarator/namelist.hpp"

namespace epicycle::detail {
namespace {

using namelist::Assignment;
using namelist::Subscript;

/// VMEC's arrays are (-ntord:ntord, 0:mpold-1), where ntord is fixed when VMEC is compiled. A run of
/// values that passes it wraps to the next m. No build in common use has it smaller than this.
constexpr int smallest_ntord = 61;

enum BoundaryArray { rbc, zbs, rbs, zbc };
constexpr std::array<std::string_view, 4> array_labels{"RBC", "ZBS", "RBS", "ZBC"};

struct Amplitude {
  double value = 0;
  int line = 0;
};
/// Sorts as Fortran stores them, with n fastest, so that a long slice fills the map in order.
struct Mode {
  int array = 0;
  int m = 0;
  int n = 0;
  auto operator<=>(const Mode&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

struct Indata {
  std::optional<int> nfp{};
  std::optional<int> mpol{};
  std::optional<int> ntor{};
  bool lasym = false;
  bool lfreeb = false;
  std::map<Mode, Amplitude> modes{};
  std::int64_t elements_set = 0;
  int decimal_comma_line = 0;
};

std::string mode_label(const Mode& mode) {
  return fmt::format("{}({},{})", array_labels[mode.array], mode.n, mode.m);
}

/// The elements that an assignment's values go to, with n running fastest.
class VmecSection {
 public:
  explicit VmecSection(const std::vector<Subscript>& subscripts) {
    if (subscripts.size() != 2)
      fail("give two indices, (n,m); without them the meaning depends on VMEC's build");
    n_ = subscripts[0];
    m_ = subscripts[1];
    if (!m_.first && m_.stride > 0) m_.first = 0;
    if (!n_.first || !m_.first) fail("where this slice starts depends on VMEC's build; give its first index");
    // Values after one element go on to those that follow it.
    if (!n_.slice && !m_.slice) n_.slice = true;
  }

  std::pair<int, int> operator[](std::int64_t position) const {
    const std::int64_t row = count(n_);
    if (row == 0 || position / row >= count(m_)) fail("there are more values than the slice has elements");
    const std::int64_t n = *n_.first + position % row * n_.stride;
    const std::int64_t m = *m_.first + position / row * m_.stride;
    if (m < 0) fail("m must not be negative; the indices are (n,m)");
    if (std::max(std::abs(n), m) > limits::surface_degree) {
      fail("a mode number is past the limit of {}", limits::surface_degree);
    }
    if (row == open && position > 0 && std::abs(n) > smallest_ntord) {
      fail("where values past n = {} go depends on VMEC's build; give a slice with both its ends",
           smallest_ntord);
    }
    return {static_cast<int>(n), static_cast<int>(m)};
  }

 private:
  static constexpr std::int64_t open = std::int64_t{1} << 40;

  static std::int64_t count(const Subscript& subscript) {
    if (!subscript.slice) return 1;
    if (!subscript.last) return open;
    return std::max<std::int64_t>(
        0, (std::int64_t{*subscript.last} - *subscript.first + subscript.stride) / subscript.stride);
  }

  Subscript n_;
  Subscript m_;
};

/// "1,5" is two values to Fortran, but its writer may have meant one.
bool looks_like_decimal_comma(const std::vector<namelist::Value>& values) {
  if (values.size() != 2 || values[0].text.empty()) return false;
  const std::string_view whole = values[0].text;
  return whole.data() + whole.size() + 1 == values[1].text.data() && whole.data()[whole.size()] == ',' &&
         whole.find('.') == std::string_view::npos && values[1].text.find('.') == std::string_view::npos;
}

/// Keeps `line` at the value in hand, for messages.
void assign_modes(Indata& data, int array, const Assignment& assignment, int& line) {
  const VmecSection section(namelist::subscripts_of(assignment));
  if (looks_like_decimal_comma(assignment.values)) data.decimal_comma_line = line;
  std::int64_t position = 0;
  for (const namelist::Value& value : assignment.values) {
    line = value.line;
    const std::int64_t first = std::exchange(position, position + value.repeat);
    section[position - 1];  // refuses a run that is too long before any of it is stored
    if (value.text.empty()) continue;
    const double number = namelist::to_real(value.text);
    data.elements_set += value.repeat;
    if (data.elements_set > limits::net_points) {
      fail("the file sets more than the limit of {} coefficients", limits::net_points);
    }
    for (std::int64_t i = first; i < position; ++i) {
      const auto [n, m] = section[i];
      data.modes.insert_or_assign(data.modes.end(), {array, m, n}, Amplitude{number, line});
    }
  }
}

void assign_scalar(Indata& data, const Assignment& assignment) {
  if (assignment.values.empty()) return;
  const auto text = [&] {
    if (!namelist::subscripts_of(assignment).empty()) fail("it is no array, and takes no index");
    if (assignment.values.size() > 1 || assignment.values[0].repeat > 1) {
      fail("it takes one value; a comment starts with !");
    }
    return assignment.values[0].text;
  };
  const auto at_least = [&](int low) {
    const int number = namelist::to_integer(text());
    if (number < low) fail("it must be at least {}, not {}", low, number);
    return number;
  };
  if (assignment.name == "nfp") data.nfp = at_least(1);
  if (assignment.name == "mpol") data.mpol = at_least(1);
  if (assignment.name == "ntor") data.ntor = at_least(0);
  if (assignment.name == "lasym") data.lasym = namelist::to_logical(text());
  if (assignment.name == "lfreeb") data.lfreeb = namelist::to_logical(text());
  if (data.nfp > limits::surface_degree)
    fail("{} is past the limit of {}", *data.nfp, limits::surface_degree);
}

Indata indata_of(const namelist::Group& group) {
  Indata data;
  for (const Assignment& assignment : group.assignments) {
    const auto array = std::ranges::find(array_labels, assignment.name, lower_case);
    int line = assignment.line;
    try {
      if (array == array_labels.end()) {
        assign_scalar(data, assignment);
      } else {
        assign_modes(data, static_cast<int>(array - array_labels.begin()), assignment, line);
      }
    } catch (const Error& error) {
      throw placed(fmt::format("line {}: {}", line, in_quotes(assignment.target)), error);
    }
  }
  // The sine of mode (0,0) is zero, whatever multiplies it.
  data.modes.erase({zbs, 0, 0});
  data.modes.erase({rbs, 0, 0});
  std::erase_if(data.modes, [](const auto& mode) { return mode.second.value == 0; });
  return data;
}

/// Removes the modes that VMEC would ignore, with a warning for each cause.
void drop_ignored_modes(Indata& data, double scale, std::vector<std::string>& warnings) {
  const auto drop = [&](const std::string& cause, std::string_view remedy, const auto& ignored) {
    std::pair<Mode, Amplitude> largest;
    const size_t count = std::erase_if(data.modes, [&](const auto& entry) {
      if (!ignored(entry.first)) return false;
      if (std::abs(entry.second.value) > std::abs(largest.second.value)) largest = entry;
      return true;
    });
    if (count == 0) return;
    warnings.push_back(fmt::format(
        "{} leaves out {} non-zero coefficient{}, as in VMEC; the largest is {} on line {}, {:.3g} mm; {}",
        cause, count, count == 1 ? "" : "s", mode_label(largest.first), largest.second.line,
        std::abs(largest.second.value) * scale, remedy));
  };
  if (!data.lasym) {
    drop("LASYM = F", "set LASYM = T to keep RBS and ZBC",
         [](const Mode& mode) { return mode.array >= rbs; });
  }
  if (data.mpol) {
    drop(fmt::format("MPOL = {}", *data.mpol), "raise MPOL to keep more",
         [&](const Mode& mode) { return mode.m >= *data.mpol; });
  }
  if (data.ntor) {
    drop(fmt::format("NTOR = {}", *data.ntor), "raise NTOR to keep more",
         [&](const Mode& mode) { return std::abs(mode.n) > *data.ntor; });
  }
}

/// A sum of waves in mθ + kφ, kept as the coefficients of f_i(φ)·f_j(θ).
class WaveSum {
 public:
  WaveSum(int highest_k, int highest_m) : count_u_(2 * highest_k + 1), count_v_(2 * highest_m + 1) {
    if (count_u_ * count_v_ > limits::net_points) {
      fail("the boundary needs {} by {} coefficients, past the limit of {}; lower MPOL or NTOR", count_u_,
           count_v_, limits::net_points);
    }
    terms_ = Points::Zero(count_u_ * count_v_, 3);
  }

  /// Adds c·cos(mθ + kφ) + s·sin(mθ + kφ) to one coordinate.
  void add(int axis, int m, int k, double c, double s) {
    const int cos_cos = std::max(2 * std::abs(k) - 1, 0) * count_v_ + std::max(2 * m - 1, 0);
    const double sign = k < 0 ? -1 : 1;
    terms_(cos_cos, axis) += c;
    if (m != 0) terms_(cos_cos + 1, axis) += s;
    if (k != 0) terms_(cos_cos + count_v_, axis) += sign * s;
    if (m != 0 && k != 0) terms_(cos_cos + count_v_ + 1, axis) -= sign * c;
  }

  /// No larger than its non-zero terms need.
  ControlNet net() const {
    ControlNet result{.basis = Basis::fourier, .count_u = 3, .count_v = 3};
    for (int at = 0; at < count_u_ * count_v_; ++at) {
      if (terms_(at, 0) == 0 && terms_(at, 1) == 0 && terms_(at, 2) == 0) continue;
      result.count_u = std::max(result.count_u, (at / count_v_ + 1) | 1);
      result.count_v = std::max(result.count_v, (at % count_v_ + 1) | 1);
    }
    result.points.resize(result.count_u * result.count_v, 3);
    for (int i = 0; i < result.count_u; ++i) {
      result.points.middleRows(i * result.count_v, result.count_v) =
          terms_.middleRows(i * count_v_, result.count_v);
    }
    return result;
  }

 private:
  int count_u_;
  int count_v_;
  Points terms_;
};

bool is_radial(int array) { return array == rbc || array == rbs; }

/// An empty sum with room for every mode. Refuses modes past the limits, and those that make no boundary.
WaveSum room_for(const Indata& data, double scale) {
  int highest_k = 1;
  int highest_m = 1;
  std::array<bool, 2> has_section{};  // in R, and in Z
  for (const auto& [mode, amplitude] : data.modes) {
    const auto [array, m, n] = mode;
    highest_k = std::max(highest_k, std::abs(n) * data.nfp.value_or(1) + (is_radial(array) ? 1 : 0));
    highest_m = std::max(highest_m, m);
    if (highest_k > limits::surface_degree) {
      fail("line {}: {} with NFP = {} needs a degree past the limit of {}; lower NTOR", amplitude.line,
           mode_label(mode), data.nfp.value_or(1), limits::surface_degree);
    }
    if (std::abs(amplitude.value * scale) > limits::coordinate) {
      fail("line {}: {} is past the limit of {:g} mm", amplitude.line, mode_label(mode), limits::coordinate);
    }
    if (m > 0) has_section[is_radial(array) ? 0 : 1] = true;
  }
  if (!has_section[0] || !has_section[1]) {
    fail(
        "&INDATA holds no boundary: it needs a non-zero {}(n,m) with m from 1 to MPOL - 1 and |n| up to NTOR",
        has_section[0] ? "ZBS" : "RBC");
  }
  return {highest_k, highest_m};
}

CyclicSurface boundary_of(const Indata& data, double scale) {
  WaveSum sum = room_for(data, scale);
  for (const auto& [mode, amplitude] : data.modes) {
    const auto [array, m, n] = mode;
    const int k = -n * data.nfp.value_or(1);
    const double value = amplitude.value * scale;
    const double c = array == rbc || array == zbc ? value : 0;
    const double s = value - c;
    if (!is_radial(array)) {
      sum.add(2, m, k, c, s);
      continue;
    }
    // x = R cos φ and y = R sin φ: each product is half a wave at k + 1 and half at k - 1.
    for (const int side : {1, -1}) {
      sum.add(0, m, k + side, c / 2, s / 2);
      sum.add(1, m, k + side, -side * s / 2, side * c / 2);
    }
  }
  return CyclicSurface::from_net(sum.net());
}

}  // namespace

bool looks_like_vmec(std::string_view text) { return namelist::has_group(text, "indata"); }

Model read_vmec(std::string_view text, const std::string& name, double scale) {
  const namelist::Group group = namelist::read_group(text, "indata");
  Indata data = indata_of(group);
  Model model;
  drop_ignored_modes(data, scale, model.warnings);
  if (data.lfreeb) {
    model.warnings.emplace_back(
        "LFREEB = T: this boundary is only the first guess of a free-boundary run, not the plasma's final "
        "shape");
  }
  if (!data.nfp && std::ranges::any_of(data.modes, [](const auto& mode) { return mode.first.n != 0; })) {
    model.warnings.emplace_back("NFP is not set, so the boundary has one field period");
  }
  if (data.decimal_comma_line > 0) {
    model.warnings.push_back(fmt::format(
        "line {}: a comma parts two values, as in VMEC; if it is a decimal mark, write a point instead",
        data.decimal_comma_line));
  }
  if (looks_like_vmec(group.rest))
    model.warnings.emplace_back("only the first &INDATA group is read, as in VMEC");
  model.objects.push_back({name, boundary_of(data, scale)});
  return model;
}

}  // namespace epicycle::detail
