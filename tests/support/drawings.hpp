#pragma once

#include "epicycle/model.hpp"
#include "support/support.hpp"

/// What the tests of both readers of drawings share.
namespace epicycle::test {

inline const Contour& contour_in(const Model& model, std::size_t index = 0) {
  return std::get<Contour>(model.objects.at(index).geometry);
}

/// Passes if the outlines have these areas, in this order.
inline boost::test_tools::assertion_result has_areas(const Model& model, const std::vector<double>& areas,
                                                     double share = 1e-11) {
  boost::test_tools::assertion_result result(model.objects.size() == areas.size());
  for (std::size_t i = 0; i < model.objects.size(); ++i) {
    const double area = contour_in(model, i).area();
    result.message() << area << ' ';
    if (i < areas.size() && !(std::abs(area - areas[i]) <= share * areas[i])) result = false;
  }
  return result;
}

inline boost::test_tools::assertion_result has_box(const Contour& contour, const Vector& low,
                                                   const Vector& high) {
  const Box box = contour.bounding_box();
  boost::test_tools::assertion_result result((box.low - low).norm() + (box.high - high).norm() < 1e-9);
  result.message() << box.low.transpose() << " to " << box.high.transpose();
  return result;
}

/// Passes if a warning holds the words.
inline boost::test_tools::assertion_result warns_that(const Model& model, const std::string& words) {
  boost::test_tools::assertion_result result(false);
  for (const std::string& warning : model.warnings) {
    if (warning.find(words) != warning.npos) return true;
    result.message() << warning << '\n';
  }
  return result;
}

/// A letter for each piece: Line, Arc or Spline.
inline std::string piece_letters(const Contour& contour) {
  std::string letters;
  for (const Contour::Piece& piece : contour.pieces())
    letters += piece.spline ? 'S' : piece.angle == 0 ? 'L' : 'A';
  return letters;
}

inline std::string names_in(const Model& model) {
  std::string names;
  for (const Object& object : model.objects) names += (names.empty() ? "" : " ") + object.name;
  return names;
}

}  // namespace epicycle::test
