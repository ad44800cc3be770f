#include "io/scanner.hpp"

#include <charconv>

#include "mesh/limits.hpp"

namespace dln::io {
namespace {

constexpr const char *cut_off_cure = "copy or export it again";

bool is_line_end(char c) {
  return c == '\n' || c == '\r';
}

bool is_blank(char c) {
  constexpr char dos_end_of_file = 0x1A;
  return c == ' ' || (c >= '\t' && c <= '\r') || c == dos_end_of_file;
}

template <class Number>
bool parse(std::string_view word, Number &value) {
  if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
  const char *end = word.data() + word.size();
  const auto result = std::from_chars(word.data(), end, value);
  return result.ec == std::errc() && result.ptr == end;
}

/// A short, printable form of a word that may be binary data.
std::string excerpt(std::string_view word) {
  constexpr std::size_t longest = 32;
  std::string shown(word.substr(0, longest));
  for (char &c : shown) c = c >= ' ' && c <= '~' ? c : '?';
  return word.size() > longest ? shown + "..." : shown;
}

}  // namespace

std::string_view Scanner::peek() {
  while (next_ < bytes_.size()) {
    const char c = bytes_[next_];
    if (is_blank(c)) {
      ++next_;
    } else if (c == '#' || (c == '/' && bytes_.substr(next_, 2) == "//")) {
      rest_of_line();
    } else {
      break;
    }
  }
  std::size_t end = next_;
  while (end < bytes_.size() && !is_blank(bytes_[end])) ++end;
  return bytes_.substr(next_, end - next_);
}

std::string_view Scanner::word() {
  const std::string_view found = peek();
  if (found.empty()) refuse_cut_off();
  next_ += found.size();
  return found;
}

void Scanner::expect(std::string_view wanted) {
  const std::string_view found = word();
  if (found != wanted) refuse_word(found, wanted);
}

std::int64_t Scanner::integer() {
  const std::string_view found = word();
  std::int64_t value = 0;
  if (!parse(found, value)) refuse_word(found, "an integer");
  return value;
}

std::int32_t Scanner::tag() {
  const std::string_view found = word();
  std::int32_t value = 0;
  if (!parse(found, value)) refuse_word(found, "a 32-bit integer");
  return value;
}

double Scanner::real() {
  const std::string_view found = word();
  double value = 0;
  if (parse(found, value)) return value;
  std::string respelled(found);
  for (char &c : respelled) c = c == 'D' || c == 'd' ? 'e' : c;
  if (!parse(respelled, value)) refuse_word(found, "a number");
  return value;
}

std::string_view Scanner::rest_of_line() {
  const std::size_t first = next_;
  while (next_ < bytes_.size() && !is_line_end(bytes_[next_])) ++next_;
  std::string_view line = bytes_.substr(first, next_ - first);
  while (!line.empty() && is_blank(line.front())) line.remove_prefix(1);
  while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
  return line;
}

void Scanner::start_binary() {
  has_binary_ = true;
  const std::size_t end = bytes_.find('\n', next_);
  if (end == std::string_view::npos) refuse_cut_off();
  next_ = end + 1;
}

void Scanner::skip_past(std::string_view marker) {
  do {
    const std::size_t found = bytes_.find(marker, next_);
    if (found == std::string_view::npos) {
      refuse("there is no ", excerpt(marker), ", so the file is cut off; ", cut_off_cure);
    }
    next_ = found + marker.size();
  } while (next_ < bytes_.size() && !is_blank(bytes_[next_]));
}

std::int64_t Scanner::checked_count(std::int64_t count, const char *things, std::int64_t limit,
                                    int numbers_each) const {
  if (count < 0)
    refuse("the file claims ", count, " ", things, ", so it is damaged; ", cut_off_cure);
  mesh::require_at_most(things, count, limit);
  constexpr int least_bytes_per_number = 2;
  const auto left = static_cast<std::int64_t>(bytes_.size() - next_);
  if (count * numbers_each * least_bytes_per_number > left) {
    refuse("the file claims ", count, " ", things, " but has only ", left,
           " more bytes, so it is cut off; ", cut_off_cure);
  }
  return count;
}

void Scanner::refuse_word(std::string_view found, std::string_view wanted) const {
  if (next_ == bytes_.size()) refuse_cut_off();
  const bool has_comma = !has_binary_ && found.find(',') != std::string_view::npos;
  refuse("expected ", wanted, " but found \"", excerpt(found), "\"; ",
         has_comma ? "write numbers with decimal points and blanks between them"
                   : "the file is damaged or a count in it is wrong, so export it again");
}

void Scanner::refuse_cut_off() const {
  refuse("the file ends too early, so it is cut off; ", cut_off_cure);
}

std::string Scanner::position() const {
  if (has_binary_) return text("byte ", next_);
  const std::string_view before = bytes_.substr(0, next_);
  const auto ends = std::max(std::count(before.begin(), before.end(), '\n'),
                             std::count(before.begin(), before.end(), '\r'));
  return text("line ", ends + 1);
}

}  // namespace dln::io
