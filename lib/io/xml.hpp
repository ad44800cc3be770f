#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace dln::io {

/// Any text as the value of an attribute. Control characters that XML cannot hold become blanks.
std::string escape_xml(std::string_view plain);

/// The value of an attribute in the text of one element, with escapes undone.
std::optional<std::string> xml_attribute(std::string_view element, std::string_view name);

void append_base64(std::string_view bytes, std::string &out);

}  // namespace dln::io
