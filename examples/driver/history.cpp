#include "history.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <utility>

#include "failure.hpp"
#include "text.hpp"

namespace driver {

namespace {

// RFC 4180.
std::string quoted(const std::string &name) {
  if (name.find_first_of(",\"\r\n") == std::string::npos) return name;
  std::string text = "\"";
  for (const char letter : name) text.append(letter == '"' ? 2 : 1, letter);
  return text + '"';
}

// The bytes up to the end of the row of `last_step`. A killed run leaves later rows, the last of
// which may be cut off; so may the header.
std::size_t size_to_keep(const std::string &path, const std::string &header, int64_t last_step) {
  std::ifstream file(path, std::ios::binary);
  std::string start(header.size(), '\0');
  file.read(start.data(), static_cast<std::streamsize>(start.size()));
  start.resize(file.gcount());
  if (header.compare(0, start.size(), start) != 0) {
    refuse("'" + path + "' has other columns than this run; repeat the earlier run's --probe, " +
           "--force-on and --no-errors, or choose another --output");
  }
  if (start != header) return 0;

  std::size_t size = header.size();
  for (std::string row; std::getline(file, row) && !file.eof(); size += row.size() + 1) {
    const int64_t step = std::strtoll(row.c_str(), nullptr, 10);
    if (step < 1 || step > last_step) break;
  }
  return size;
}

}  // namespace

History::History(std::string path, const std::vector<std::string> &columns, int64_t keep_through)
    : path_(std::move(path)), file_(nullptr, std::fclose) {
  const std::string header = "step," + join(columns, ",", quoted) + "\n";
  const std::size_t kept = keep_through > 0 ? size_to_keep(path_, header, keep_through) : 0;
  if (kept > 0 && truncate(path_.c_str(), static_cast<off_t>(kept)) != 0) fail();
  file_.reset(std::fopen(path_.c_str(), kept > 0 ? "ab" : "wb"));
  if (!file_) fail();
  if (kept == 0) write(header);
}

void History::append(int64_t step, const std::vector<double> &values) {
  write(std::to_string(step) + "," + join(values, ",", exact) + "\n");
}

void History::sync() {
  if (fsync(fileno(file_.get())) != 0 && errno != EINVAL) fail();  // A pipe cannot be synced.
}

void History::write(const std::string &text) {
  if (std::fputs(text.c_str(), file_.get()) < 0 || std::fflush(file_.get()) != 0) fail();
}

void History::fail() const {
  throw Failure(Exit::failed, "cannot write '" + path_ + "': " + std::strerror(errno));
}

}  // namespace driver
