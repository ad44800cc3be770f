// Numbers and lists as text.
#pragma once

#include <array>
#include <charconv>
#include <cstdio>
#include <string>
#include <vector>

namespace driver {

/// For people: `digits` significant digits.
inline std::string rounded(double value, int digits = 6) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*g", digits, value);
  return text.data();
}

/// For programs: the shortest text that reads back as the same double.
inline std::string exact(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

/// Spells each item with `spell`, and puts `separator` between them.
template <class Item, class Spell>
std::string join(const std::vector<Item> &items, const char *separator, Spell spell) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) text += (i > 0 ? separator : "") + spell(items[i]);
  return text;
}

inline std::string rounded(const std::vector<double> &values, int digits = 6) {
  return "(" + join(values, ", ", [&](double value) { return rounded(value, digits); }) + ")";
}

}  // namespace driver
