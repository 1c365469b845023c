#include "epicycle/shapes.hpp"
#include "epicycle/write.hpp"
#include "support/support.hpp"

// This program links no Open CASCADE.
namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(write_text_test)

BOOST_AUTO_TEST_CASE(a_model_is_written_with_its_offset) {
  const Scratch scratch;
  write_text(scratch.path() / "a.JSON", {{"rim", circle(5)}}, {.offset = 2});
  const Model model = read(scratch.path() / "a.JSON");
  BOOST_TEST(std::abs(as_curve(model.objects.at(0).geometry)->evaluate(1.0).norm() - 7) < 1e-6);
}

BOOST_AUTO_TEST_CASE(a_refusal_keeps_its_fault_under_its_place) {
  const Scratch scratch;
  const auto has_fault = [](const Error& error) {
    const Error::Fault& fault = error.fault();
    return fault.kind == Error::Kind::unsuited && fault.parameter == "path" &&
           fault.place.ends_with("a.step") && error.what() == fault.place + ": " + std::string(error.cause());
  };
  BOOST_CHECK_EXCEPTION(write_text(scratch.path() / "a.step", {{"", circle(5)}}), Error, has_fault);
  BOOST_TEST(std::filesystem::is_empty(scratch.path()));

  const Error plain("a: b");
  BOOST_TEST((plain.cause() == "a: b" && plain.fault().place.empty()));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
