#include "io/xml.hpp"

#include <algorithm>
#include <cstdint>

#include "io/encoding.hpp"

namespace dln::io {
namespace {

struct Escape {
  char plain;
  std::string_view escaped;
};

constexpr Escape escapes[] = {{'&', "&amp;"},   {'<', "&lt;"},  {'>', "&gt;"},   {'"', "&quot;"},
                              {'\'', "&apos;"}, {'\t', "&#9;"}, {'\n', "&#10;"}, {'\r', "&#13;"}};

std::string unescape(std::string_view value) {
  std::string plain;
  while (!value.empty()) {
    const auto *escape = std::find_if(std::begin(escapes), std::end(escapes), [&](const Escape &e) {
      return value.substr(0, e.escaped.size()) == e.escaped;
    });
    const bool found = escape != std::end(escapes);
    plain += found ? escape->plain : value[0];
    value.remove_prefix(found ? escape->escaped.size() : 1);
  }
  return plain;
}

}  // namespace

std::string escape_xml(std::string_view plain) {
  std::string escaped;
  for (const char c : as_utf8(plain)) {
    const auto *escape = std::find_if(std::begin(escapes), std::end(escapes),
                                      [&](const Escape &e) { return e.plain == c; });
    if (escape != std::end(escapes)) {
      escaped += escape->escaped;
    } else {
      escaped += static_cast<std::uint8_t>(c) < ' ' ? ' ' : c;
    }
  }
  return escaped;
}

std::optional<std::string> xml_attribute(std::string_view element, std::string_view name) {
  constexpr std::string_view blanks = " \t\r\n";
  while (true) {
    const std::size_t open = element.find_first_of("\"'");
    if (open == std::string_view::npos) return std::nullopt;
    const std::size_t close = element.find(element[open], open + 1);
    if (close == std::string_view::npos) return std::nullopt;
    std::string_view key = element.substr(0, open);
    key = key.substr(0, key.find_last_not_of("= \t\r\n") + 1);
    if (key.substr(key.find_last_of(blanks) + 1) == name) {
      return unescape(element.substr(open + 1, close - open - 1));
    }
    element.remove_prefix(close + 1);
  }
}

void append_base64(std::string_view bytes, std::string &out) {
  constexpr const char *digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const std::size_t start = out.size();
  out.resize(start + (bytes.size() + 2) / 3 * 4);
  char *next = &out[start];
  const auto byte = [&](std::size_t i) -> std::uint32_t {
    return i < bytes.size() ? static_cast<std::uint8_t>(bytes[i]) : 0;
  };
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const std::uint32_t bits = byte(i) << 16 | byte(i + 1) << 8 | byte(i + 2);
    for (const int shift : {18, 12, 6, 0}) *next++ = digits[bits >> shift & 63];
  }
  const std::size_t padding = (3 - bytes.size() % 3) % 3;
  std::fill(next - padding, next, '=');
}

}  // namespace dln::io
