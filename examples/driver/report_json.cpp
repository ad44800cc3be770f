#include <nlohmann/json.hpp>

#include "report.hpp"

namespace driver {

namespace {

using Json = nlohmann::ordered_json;

template <class Value>
Json convert(const Value &value) {
  return value;
}

template <class Value>
Json convert(const std::vector<std::pair<std::string, Value>> &members) {
  Json object = Json::object();
  for (const auto &[name, value] : members) object[name] = value;
  return object;
}

}  // namespace

std::string as_json(const Report &report) {
  Json object = Json::object();
  for (const Report::Entry &entry : report.entries) {
    object[entry.key] = std::visit([](const auto &value) { return convert(value); }, entry.value);
  }
  for (const auto &[key, reference] : report.references) {
    object["reference"][key] = reference.low == reference.high
                                   ? Json(reference.low)
                                   : Json(Numbers{reference.low, reference.high});
  }
  // An old mesh file may name a boundary in Latin-1, which JSON cannot hold.
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace driver
