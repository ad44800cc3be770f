#include "io/encoding.hpp"

#include <cstdint>

namespace dln::io {
namespace {

constexpr char32_t first_surrogate = 0xD800, first_low_surrogate = 0xDC00, last_surrogate = 0xDFFF;

void append_utf8(char32_t code, std::string &out) {
  constexpr unsigned lead[] = {0x00, 0xC0, 0xE0, 0xF0};
  const int followers = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  out += static_cast<char>(lead[followers] | code >> 6 * followers);
  for (int i = followers - 1; i >= 0; --i) out += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t i) -> char32_t {
    const auto first = static_cast<std::uint8_t>(bytes[i]);
    const auto second = static_cast<std::uint8_t>(bytes[i + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string out;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    char32_t code = unit(i);
    if (code >= first_surrogate && code < first_low_surrogate && i + 3 < bytes.size()) {
      i += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(i) & 0x3FF));
    }
    append_utf8(code, out);
  }
  return out;
}

bool is_utf8(std::string_view bytes) {
  constexpr char32_t least[] = {0, 0x80, 0x800, 0x10000};
  for (std::size_t i = 0; i < bytes.size();) {
    const auto lead = static_cast<std::uint8_t>(bytes[i++]);
    if (lead < 0x80) continue;
    const int followers = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if (followers == 0 || lead >= 0xF8) return false;
    char32_t code = lead & 0x3F >> followers;
    for (int k = 0; k < followers; ++k, ++i) {
      if (i == bytes.size() || (bytes[i] & 0xC0) != 0x80) return false;
      code = code << 6 | (bytes[i] & 0x3F);
    }
    const bool surrogate = code >= first_surrogate && code <= last_surrogate;
    if (code < least[followers] || code > 0x10FFFF || surrogate) return false;
  }
  return true;
}

}  // namespace

void remove_byte_order_mark(std::string &bytes) {
  const std::string_view view = bytes;
  if (view.substr(0, 3) == "\xEF\xBB\xBF") {
    bytes.erase(0, 3);
  } else if (view.substr(0, 2) == "\xFF\xFE" || view.substr(0, 2) == "\xFE\xFF") {
    bytes = from_utf16(view.substr(2), view[0] == '\xFE');
  }
}

std::string as_utf8(std::string_view bytes) {
  if (is_utf8(bytes)) return std::string(bytes);
  std::string out;
  for (const char byte : bytes) append_utf8(static_cast<std::uint8_t>(byte), out);
  return out;
}

}  // namespace dln::io
