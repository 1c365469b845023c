#include "stellarator/focus.hpp"

#include "epicycle/limits.hpp"
#include "modelling/symmetry.hpp"
#include "numeric/check.hpp"
#include "stellarator/coil_names.hpp"
#include "stellarator/modes.hpp"
#include "stellarator/records.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// Enough to tell a format by, and within the limits of Records.
std::string_view focus_opening(std::string_view text) { return text.substr(0, limits::table_columns); }

/// "type symm name", or in old files "type name".
bool starts_focus_coil(const Records& row) {
  return row.is_whole(0) && row.size() >= 2 &&
         (!row.is_number(1) || (row.is_whole(1) && row.size() > 2 && !row.is_number(2)));
}

void require_next(Records& row, std::string_view what) {
  if (!row.next_numbers())
    fail("line {}: the file ends where {} should follow; it is cut short", row.line(), what);
}

struct FocusCoil {
  int symmetry = 0;
  /// Empty for a dipole, a background field or a spline.
  std::optional<TrigCurve> curve{};
};

/// Each of the six rows starts on a line of its own, and may go on over more.
TrigCurve focus_series(Records& row, double scale) {
  require_next(row, "the coil's settings");
  require_next(row, "the coil's order");
  if (row.size() != 1) fail("line {}: the coil's order, NFcoil, should stand here alone", row.line());
  const int order = row.whole(0, "the coil's order", 1, limits::degree);
  std::array<Points, 2> waves{Points(order + 1, 3), Points(order + 1, 3)};
  for (int k = 0; k < 6; ++k) {
    const std::string label{"xyz"[k / 2], "cs"[k % 2]};
    for (int filled = 0; filled <= order;) {
      require_next(row, "the row " + label);
      if (row.size() > static_cast<std::size_t>(order + 1 - filled))
        fail("line {}: the row {} does not end after its {} harmonics, from 0 to the order {}", row.line(),
             label, order + 1, order);
      for (std::size_t i = 0; i < row.size(); ++i)
        waves.at(k % 2)(filled++, k / 2) = scale * row.number(i, "a harmonic");
    }
  }
  waves[1].row(0).setZero();  // it multiplies the sine of 0
  return at_place(fmt::format("line {}", row.line()),
                  [&] { return TrigCurve::from_fourier(waves[0], waves[1]); });
}

/// From its first line. It leaves the records at that of the next coil, or empty.
FocusCoil focus_coil(Records& row, double scale, std::string& name) {
  constexpr int fourier_type = 1;
  const int type = row.whole(0, "the coil's type", 0, 9);
  const bool flagged = row.is_number(1);
  FocusCoil coil{flagged ? row.whole(1, "the coil's symmetry", 0, 2) : 0};
  name = row.words_from(flagged ? 2 : 1);
  if (type == fourier_type) coil.curve = focus_series(row, scale);
  while (row.next_numbers() && !coil.curve && !starts_focus_coil(row)) continue;
  return coil;
}

}  // namespace

bool looks_like_focus_coils(std::string_view text) {
  Records row(focus_opening(text));
  return row.next_numbers() && row.size() == 1 && row.is_whole(0) && row.next_numbers() &&
         starts_focus_coil(row) && row.next_numbers() && row.size() >= 4 && row.is_number(3);
}

bool looks_like_focus_boundary(std::string_view text) {
  Records row(focus_opening(text));
  if (!row.next_numbers() || row.size() > 3 || !row.is_whole(0) || !row.is_whole(1)) return false;
  // A table of points may have a count in its title, and start on whole numbers.
  constexpr double enough_rows = 8;
  const double rows = std::min(*parse_number(row.word(0)), enough_rows);
  int seen = 0;
  for (; seen < rows && row.next_numbers(); ++seen) {
    if ((seen == 0 && row.size() != 6) || !row.is_whole(0) || !row.is_whole(1)) return false;
  }
  return seen > 0;
}

FileModel read_focus_coils(std::string_view text, const std::string& name, double scale,
                           std::optional<int> nfp) {
  Records row(text);
  require_next(row, "the number of coils");
  std::vector<std::string> names(row.whole(0, "the number of coils", 1, limits::objects));
  std::vector<FocusCoil> coils;
  row.next_numbers();
  for (std::string& each : names) {
    if (row.size() == 0)
      fail("the file ends after {} of its {} coils; it is cut short", coils.size(), names.size());
    coils.push_back(focus_coil(row, scale, each));
  }
  FileModel model;
  CoilNotes notes;
  NetBudget budget;
  names = distinct_names(std::move(names), name);
  for (std::size_t i = 0; i < coils.size(); ++i) {
    const auto& [flag, curve] = coils[i];
    if (!curve) {
      notes.add("skipped, as only Fourier coils, of type 1, are read", names[i]);
      continue;
    }
    if (flag > 0 && !nfp) {
      fail({Error::Kind::ambiguous, "nfp"},
           "coil {} is to be copied into each field period, but the file does not say how many there are; "
           "give `nfp`",
           in_quotes(names[i]));
    }
    model.copied = model.copied || flag > 0;
    const std::vector<Object> copies = copies_of({{names[i], *curve}}, {flag > 0 ? *nfp : 1, flag == 2});
    for (const Object& copy : copies) budget.spend_on(copy.geometry);
    model.objects.insert(model.objects.end(), copies.begin(), copies.end());
    if (model.objects.size() > limits::objects)
      fail("with their copies there are more coils than the limit of {}", limits::objects);
  }
  model.warnings = notes.warnings(!model.objects.empty());
  if (row.size() > 0) {
    model.warnings.push_back(fmt::format(
        "line {}: the file counts {} coils, so the rest is left out, as in FOCUS", row.line(), coils.size()));
  }
  return model;
}

FileModel read_focus_boundary(std::string_view text, const std::string& name, double scale) {
  Records row(text);
  require_next(row, "the number of modes");
  const int count = row.whole(0, "the number of modes", 1, limits::net_points);
  const int nfp = row.whole(1, "the number of field periods", 1, limits::surface_degree);
  Modes modes;
  for (int i = 0; i < count; ++i) {
    require_next(row, fmt::format("mode {} of {}", i + 1, count));
    if (row.size() != 6)
      fail("line {}: mode {} of {} needs the six numbers n, m, Rbc, Rbs, Zbc and Zbs", row.line(), i + 1,
           count);
    const int n = row.whole(0, "n", -limits::surface_degree, limits::surface_degree);
    const int m = row.whole(1, "m", -limits::surface_degree, limits::surface_degree);
    std::size_t column = 2;
    for (const int array : {rbc, rbs, zbc, zbs})
      add_mode(modes, {array, m, n}, {row.number(column++, array_labels.at(array)), row.line()});
  }
  FileModel model{{{{name, boundary_of(std::move(modes), nfp, scale)}}}, nfp};
  if (row.next_numbers() && row.size() == 6) {
    model.warnings.push_back(fmt::format(
        "line {}: the file counts {} modes, so the rest is left out, as in FOCUS", row.line(), count));
  }
  return model;
}

}  // namespace epicycle::detail
