#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace dln::io {

/// The bytes of a regular file of at most `max_bytes`. Errors name the path and the cause.
std::string read_file(const std::string &path, std::uint64_t max_bytes);

/// Writes under a temporary name, syncs and renames, so that `path` is always whole: the old
/// content or the new.
void write_file(const std::string &path, std::string_view bytes);

}  // namespace dln::io
