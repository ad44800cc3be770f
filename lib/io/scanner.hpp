#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "base/error.hpp"

namespace dln::io {

/// Reads the words and numbers of a mesh file, in any locale and with any line ending. A word that
/// starts with # or // begins a comment. It never reads past the end: that is a cut-off file.
class Scanner {
 public:
  explicit Scanner(std::string_view bytes) : bytes_(bytes) {}

  /// Whether only blanks and comments are left.
  bool at_end() { return peek().empty(); }

  /// The next word without taking it; empty at the end.
  std::string_view peek();
  std::string_view word();
  void expect(std::string_view wanted);

  std::int64_t integer();
  std::int32_t tag();
  double real();  ///< Fortran's D exponent is understood.

  /// What is left of the line, without blanks around it. Stops before the line's end.
  std::string_view rest_of_line();

  /// Moves to the first byte of the next line, where binary data start.
  void start_binary();

  /// Moves past the next occurrence of a marker that is followed by a blank or the end.
  void skip_past(std::string_view marker);

  template <class T>
  T binary() {
    char raw[sizeof(T)];
    if (bytes_.size() - next_ < sizeof raw) refuse_cut_off();
    std::memcpy(raw, bytes_.data() + next_, sizeof raw);
    next_ += sizeof raw;
    if (swap_bytes) std::reverse(raw, raw + sizeof raw);
    T value;
    std::memcpy(&value, raw, sizeof raw);
    return value;
  }

  /// Checks a count from the file against a limit, and against the bytes left for items of at
  /// least `numbers_each` numbers. Whatever is then allocated is in proportion to the file.
  std::int64_t checked_count(std::int64_t count, const char *things, std::int64_t limit,
                             int numbers_each) const;

  template <class... Parts>
  [[noreturn]] void refuse(const Parts &...parts) const {
    fail(Fault::mesh, position(), ": ", parts...);
  }

  /// Refuses the word just taken.
  [[noreturn]] void refuse_word(std::string_view found, std::string_view wanted) const;

  bool swap_bytes = false;

 private:
  [[noreturn]] void refuse_cut_off() const;
  std::string position() const;

  std::string_view bytes_;
  std::size_t next_ = 0;
  bool has_binary_ = false;
};

}  // namespace dln::io
