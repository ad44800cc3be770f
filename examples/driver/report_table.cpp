#include <algorithm>
#include <cmath>

#include "report.hpp"
#include "text.hpp"

namespace driver {

namespace {

constexpr int table_digits = 7;
constexpr std::size_t key_width = 20;

std::string padded(std::string text, std::size_t width) {
  text.resize(std::max(width, text.size() + 1), ' ');
  return text;
}

std::string spell(int64_t value) {
  return std::to_string(value);
}

std::string spell(double value) {
  return std::isnan(value) ? "unknown" : rounded(value, table_digits);
}

std::string spell(const std::string &value) {
  return value;
}

std::string spell(const Numbers &values) {
  return rounded(values, table_digits);
}

template <class Value>
std::string spell(const std::pair<std::string, Value> &member) {
  return member.first + ": " + spell(member.second);
}

template <class Item>
std::string spell(const std::vector<Item> &items) {
  const std::string next_line = "\n" + std::string(key_width, ' ');
  return join(items, next_line.c_str(), [](const Item &item) { return spell(item); });
}

std::string compare(double value, const Reference &reference) {
  std::string text = "reference " + spell(reference.low);
  if (reference.low != reference.high) return text + " to " + spell(reference.high);
  if (std::isnan(value)) return text;
  return padded(text, 24) + "off by " + rounded(100 * std::abs(value / reference.low - 1), 2) + "%";
}

}  // namespace

std::string as_table(const Report &report) {
  std::string table;
  for (const Report::Entry &entry : report.entries) {
    std::string text = std::visit([](const auto &value) { return spell(value); }, entry.value);
    if (entry.is_detail || text.empty()) continue;
    for (const auto &[key, reference] : report.references) {
      if (key != entry.key) continue;
      text = padded(text, 14) + compare(std::get<double>(entry.value), reference);
    }
    table += padded(entry.key, key_width) + text + "\n";
  }
  return table;
}

}  // namespace driver
