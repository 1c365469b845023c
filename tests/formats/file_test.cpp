#include "text/file.hpp"

#include "epicycle/limits.hpp"
#include "platform/platform.hpp"
#include "support/support.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(file_test)

namespace fs = std::filesystem;

boost::test_tools::assertion_result has_symbolic_links(boost::unit_test::test_unit_id /*unused*/) {
  const Scratch scratch;
  std::error_code refused;
  fs::create_symlink("a", scratch.path() / "link", refused);
  return !refused;
}

BOOST_AUTO_TEST_CASE(any_bytes_under_any_name_replace_a_file_and_leave_no_draft) {
  const Scratch scratch;
  const fs::path file = scratch.path() / detail::platform::path_of("größe 歯車.step");
  const std::string bytes = std::string(40'000, '\n') + std::string("\r\n\x1A\0end", 7);
  detail::write_atomically(file, "old");
  detail::write_atomically(file, bytes);
  BOOST_TEST((contents(file) == bytes && detail::read_bytes(file) == bytes));
  const std::vector<fs::path> files(fs::directory_iterator(scratch.path()), {});
  BOOST_TEST_REQUIRE(files.size() == 1U);
  BOOST_TEST(files[0].filename().u8string().compare(u8"größe 歯車.step") == 0);
  BOOST_TEST(detail::platform::text_of(files[0].stem()) == "größe 歯車");
}

BOOST_AUTO_TEST_CASE(a_temporary_file_holds_its_bytes_and_goes_even_after_a_refusal) {
  fs::path name;
  const auto refuse = [&](const std::string& text) {
    name = detail::platform::path_of(text);
    throw Error("it holds " + contents(name));
  };
  BOOST_TEST(refuses([&] { detail::platform::with_temporary_file("a\nb", refuse); }, "it holds a\nb"));
  BOOST_TEST(!fs::exists(name));
}

BOOST_AUTO_TEST_CASE(writing_keeps_links_and_modes_and_leaves_no_draft,
                     *boost::unit_test::precondition(has_symbolic_links)) {
  const Scratch scratch;
  const fs::path file = scratch.file("größe.step", "old");
  const fs::perms mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  fs::permissions(file, mode);
  fs::create_symlink(file.filename(), scratch.path() / "link");
  detail::write_atomically(scratch.path() / "link", "new");
  BOOST_TEST(detail::read_bytes(file) == "new");
  BOOST_TEST(fs::is_symlink(scratch.path() / "link"));
  BOOST_TEST((fs::status(file).permissions() == mode));
  BOOST_TEST(std::distance(fs::directory_iterator(scratch.path()), {}) == 2);
}

BOOST_AUTO_TEST_CASE(a_refusal_leaves_the_old_file) {
  const Scratch scratch;
  const fs::path file = scratch.file("a", "old");
  fs::permissions(file, fs::perms::owner_read);
  BOOST_TEST(refuses([&] { detail::write_atomically(file, "new"); }, "read-only"));
  BOOST_TEST(contents(file) == "old");
  BOOST_TEST(
      refuses([&] { detail::write_atomically(scratch.path() / "no/a", ""); }, "folder does not exist"));
  BOOST_TEST(refuses([&] { detail::write_atomically(scratch.path(), ""); }, "it is a folder"));
  BOOST_TEST(refuses([&] { detail::read_bytes(scratch.path()); }, "it is a folder"));
  BOOST_TEST(refuses([&] { detail::read_bytes(scratch.path() / "b"); }, "no such file"));
  fs::resize_file(scratch.file("large", ""), limits::file_bytes + 1);
  BOOST_TEST(refuses([&] { detail::read_bytes(scratch.path() / "large"); }, "limit of 64 MiB"));
}

BOOST_AUTO_TEST_CASE(encodings_and_line_ends_decode_alike) {
  using namespace std::string_view_literals;
  for (const std::string_view bytes :
       {"x€\ny"sv, "\xEF\xBB\xBFx€\r\ny"sv, "x\x80\ry"sv, "x€\r\r\ny\x1A"sv, "\xFF\xFEx\0\xAC\x20\n\0y\0"sv,
        "\xFE\xFF\0x\x20\xAC\0\n\0y"sv, "x\0\xAC\x20\n\0y\0"sv}) {
    BOOST_TEST(detail::decoded(bytes) == "x€\ny");
  }
  BOOST_TEST(detail::decoded("\xFF\xFE\x3D\xD8\x00\xDE"sv) == "\U0001F600");
  BOOST_TEST(detail::utf8_of(detail::characters_of("é\xC0\x80")) == "é\uFFFD\uFFFD");
  BOOST_TEST(refuses([] { detail::decoded("PK\3\4"); }, "save it as CSV"));
  BOOST_TEST(refuses([] { detail::decoded("a\nb\1"); }, "line 2"));
}

BOOST_AUTO_TEST_CASE(numbers_and_lengths_are_read_whole) {
  BOOST_TEST(detail::parse_number("+1.5D2").value() == 150);
  BOOST_TEST(detail::parse_number("1e-999").value() == 0);
  BOOST_TEST(std::isinf(detail::parse_number("0.001e999").value()));
  for (const char* text : {"", "1,5", "1e", "+-1", "0x10", "1 2"})
    BOOST_TEST(!detail::parse_number(text), text);
  BOOST_TEST(detail::parse_length("0.05m") == 50);
  BOOST_TEST(detail::parse_length("2 Inches") == 50.8);
  BOOST_TEST(detail::parse_length("1e-3") == 1e-3);
  BOOST_TEST(refuses([] { detail::parse_length("5ms"); }, "unknown unit"));
  BOOST_TEST(refuses([] { detail::parse_length("1,5"); }, "not a length"));
  BOOST_TEST(refuses([] { detail::parse_length("1e308km"); }, "not a finite number"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
