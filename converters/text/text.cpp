#include "text/text.hpp"

#include <algorithm>
#include <limits>

#include "numeric/check.hpp"
#include "platform/platform.hpp"

// No library serves all three systems here: Windows has no iconv, C++26 removes <codecvt>, and utfcpp lacks
// Windows-1252 and throws at a lone surrogate, where a file should still be read.
namespace epicycle::detail {
namespace {

constexpr char32_t replacement_character = 0xFFFD;
constexpr char32_t no_character = 0x110000;

bool is_character(char32_t code) { return code < 0xD800 || (code > 0xDFFF && code < no_character); }

void append_character(std::string& text, char32_t code) {
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((tail == 0 ? 0 : 0xFF80U >> tail) | code >> 6 * tail);
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80U | (code >> 6 * i & 0x3FU));
}

/// Removes one UTF-8 character from the front, or else one byte, for `no_character`.
char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const size_t tail = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < tail) return no_character;
  char32_t code = lead & 0x3FU >> tail;
  for (const char letter : text.substr(0, tail)) {
    const auto byte = static_cast<unsigned char>(letter);
    if ((byte & 0xC0U) != 0x80) return no_character;
    code = code << 6 | (byte & 0x3FU);
  }
  const bool overlong = (tail == 2 && code < 0x800) || (tail == 3 && code < 0x10000);
  if (overlong || !is_character(code)) return no_character;
  text.remove_prefix(tail);
  return code;
}

bool is_utf8(std::string_view text) {
  const auto past_ascii = [](unsigned char byte) { return byte >= 0x80; };
  text.remove_prefix(static_cast<size_t>(std::ranges::find_if(text, past_ascii) - text.begin()));
  while (!text.empty()) {
    if (take_character(text) == no_character) return false;
  }
  return true;
}

std::string from_windows_1252(std::string_view bytes) {
  // The code page differs from Latin-1 only from 0x80 to 0x9F.
  constexpr std::u16string_view differing = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(differing.size() == 32);
  std::string text;
  for (const char letter : bytes) {
    const auto byte = static_cast<unsigned char>(letter);
    append_character(text, byte >= 0x80 && byte < 0xA0 ? differing[byte - 0x80] : byte);
  }
  return text;
}

/// From UTF-16 or UTF-32, whose units have `width` bytes.
std::string from_wide(std::string_view bytes, size_t width, bool big_endian) {
  if (bytes.size() % width != 0) fail("this is not a text file, or it is cut off inside a character");
  const auto unit = [&](size_t at) {
    char32_t code = 0;
    for (size_t i = 0; i < width; ++i) {
      code = code << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    return code;
  };
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += width) {
    char32_t code = unit(at);
    if (code >> 10 == 0x36 && at + width < bytes.size() && unit(at + width) >> 10 == 0x37) {
      at += width;
      code = 0x10000 + ((code & 0x3FFU) << 10 | (unit(at) & 0x3FFU));
    }
    append_character(text, is_character(code) ? code : replacement_character);
  }
  return text;
}

std::string in_utf8(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide(bytes, 4, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide(bytes, 4, true);
  if (bytes.starts_with("\xFF\xFE")) return from_wide(bytes, 2, false);
  if (bytes.starts_with("\xFE\xFF")) return from_wide(bytes, 2, true);
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const size_t head = std::min<size_t>(bytes.size(), 4096);
  size_t zeros[2] = {0, 0};
  for (size_t i = 0; i < head; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (4 * std::max(zeros[0], zeros[1]) > head) return from_wide(bytes, 2, zeros[0] > zeros[1]);
  if (is_utf8(bytes)) return std::string(bytes);
  return from_windows_1252(bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0));
}

/// Whether a well-formed number beyond the range of doubles is too large, and not too small.
bool too_large(std::string_view number) {
  const size_t mark = std::min(number.find_first_of("eE"), number.size());
  double exponent = 0;
  for (const char digit : number.substr(mark)) {
    if (is_digit(digit)) exponent = 10 * exponent + (digit - '0');
  }
  if (number.find('-', mark) != number.npos) exponent = -exponent;
  const auto point = static_cast<double>(std::min(number.find('.'), mark));
  return exponent + point > static_cast<double>(number.find_first_of("123456789"));
}

}  // namespace

std::string decoded(std::string_view bytes) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    fail("this is a workbook or an archive, not a text file; save it as CSV, or unpack it");
  }
  if (bytes.starts_with("\x1F\x8B")) fail("this is compressed, not a text file; unpack it with gunzip");
  std::string text = in_utf8(bytes);
  size_t start = 0;
  while (std::string_view(text).substr(start).starts_with("\xEF\xBB\xBF")) start += 3;
  // DOS ends a file with Ctrl-Z, which may be repeated, or followed by a line end.
  const size_t last = text.find_last_not_of("\x1A\r\n\t ");
  text.resize(std::min(text.find('\x1A', last == text.npos ? 0 : last), text.size()));
  text.erase(0, start);
  const auto needs_work = [](unsigned char byte) { return byte < '\a' || byte == '\r'; };
  auto size = static_cast<size_t>(std::ranges::find_if(text, needs_work) - text.begin());
  for (size_t i = size; i < text.size(); ++i) {
    const char letter = text[i];
    if (static_cast<unsigned char>(letter) < '\a') {
      fail("this is not a text file: line {} holds the byte {}",
           std::count(text.data(), text.data() + size, '\n') + 1, int{letter});
    }
    // \r\r\n, from a Windows line end that was converted twice, is one line end too.
    const std::string_view rest = std::string_view(text).substr(i);
    if (letter == '\r' && (rest.starts_with("\r\n") || rest.starts_with("\r\r\n"))) continue;
    text[size++] = letter == '\r' ? '\n' : letter;
  }
  text.resize(size);
  return text;
}

std::u32string characters_of(std::string_view text) {
  std::u32string result;
  while (!text.empty()) {
    const char32_t code = take_character(text);
    result += code == no_character ? replacement_character : code;
  }
  return result;
}

std::string utf8_of(std::u32string_view characters) {
  std::string text;
  for (const char32_t code : characters) append_character(text, code);
  return text;
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = platform::double_from_chars(text, value);
  if (error == std::errc::invalid_argument) return std::nullopt;
  if (const auto used = static_cast<size_t>(end - text.data()); used < text.size()) {
    if (*end != 'd' && *end != 'D') return std::nullopt;
    std::string plain(text);
    plain[used] = 'e';
    return parse_number(plain);
  }
  if (error == std::errc::result_out_of_range) {
    value = too_large(text) ? std::numeric_limits<double>::infinity() : 0.0;
    return text.starts_with('-') ? -value : value;
  }
  return value;
}

std::string_view trimmed(std::string_view text) {
  const auto blank = [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  return text;
}

}  // namespace epicycle::detail
