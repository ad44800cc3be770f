// history.csv: one row for each accepted step, which starts with the step's number.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

namespace driver {

class History {
 public:
  /// Keeps the file's whole rows up to step `keep_through`; 0 starts afresh. Refuses to go on
  /// with a file that has other columns.
  History(std::string path, const std::vector<std::string> &columns, int64_t keep_through);

  void append(int64_t step, const std::vector<double> &values);

  /// Puts the rows on the disk, so that no checkpoint is ever ahead of them.
  void sync();

 private:
  void write(const std::string &text);
  [[noreturn]] void fail() const;

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE *)> file_;
};

}  // namespace driver
