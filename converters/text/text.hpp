#pragma once

#include <optional>
#include <string>

namespace epicycle::detail {

/// A file's bytes as UTF-8 with \n line ends, from UTF-8, UTF-16 or Windows-1252, with or without
/// a byte order mark. Throws Error for a file that is not text.
std::string decoded(std::string_view bytes);

/// Valid UTF-8 as characters; each byte that is not becomes U+FFFD.
std::u32string characters_of(std::string_view text);

/// The inverse of `characters_of`.
std::string utf8_of(std::u32string_view characters);

bool is_ascii(std::string_view text);

/// With each accent apart from its letter, so that two spellings of one name compare equal. It knows the
/// Latin, Greek, Cyrillic and kana letters.
std::string decomposed(std::string_view text);

/// The whole text as a number, in any locale, with a decimal point and an E or D exponent.
/// Infinity and NaN count as numbers, and so does an overflow, as infinity.
std::optional<double> parse_number(std::string_view text);

/// std::isdigit would follow the locale.
inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::string_view trimmed(std::string_view text);

}  // namespace epicycle::detail
