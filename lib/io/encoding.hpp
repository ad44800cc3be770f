#pragma once

#include <string>
#include <string_view>

namespace dln::io {

/// Removes a byte-order mark, and turns what it marks as UTF-16 into UTF-8.
void remove_byte_order_mark(std::string &bytes);

/// The text itself if it is UTF-8; otherwise the text read as Latin-1.
std::string as_utf8(std::string_view bytes);

}  // namespace dln::io
