#include "io/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "base/error.hpp"

namespace dln::io {
namespace {

class Descriptor {
 public:
  Descriptor(const std::string &path, int flags)
      : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor &) = delete;
  Descriptor &operator=(const Descriptor &) = delete;
  ~Descriptor() {
    if (is_open()) ::close(number_);
  }
  bool is_open() const { return number_ >= 0; }
  int number() const { return number_; }

 private:
  int number_;
};

[[noreturn]] void refuse(const char *verb, const std::string &path, int code) {
  fail(Fault::io, "cannot ", verb, " '", path, "': ", std::generic_category().message(code));
}

bool write_all(const Descriptor &file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file.number(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

}  // namespace

std::string read_file(const std::string &path, std::uint64_t max_bytes) {
  const Descriptor file(path, O_RDONLY | O_NONBLOCK);  // Opening a pipe must not hang.
  struct stat status {};
  if (!file.is_open() || ::fstat(file.number(), &status) != 0) refuse("read", path, errno);
  if (!S_ISREG(status.st_mode)) fail(Fault::io, "cannot read '", path, "': it is not a file");
  if (static_cast<std::uint64_t>(status.st_size) > max_bytes) {
    fail(Fault::limit, "'", path, "' has ", status.st_size, " bytes; the limit is ", max_bytes);
  }
  std::string bytes(status.st_size, '\0');
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t got = ::read(file.number(), bytes.data() + done, bytes.size() - done);
    if (got < 0 && errno != EINTR) refuse("read", path, errno);
    if (got == 0) bytes.resize(done);
    if (got > 0) done += got;
  }
  return bytes;
}

void write_file(const std::string &path, std::string_view bytes) {
  // Renaming would replace a link, or a device, instead of what it stands for.
  std::error_code unresolved;
  std::filesystem::path target = std::filesystem::canonical(path, unresolved);
  if (unresolved) target = path;
  if (!unresolved && !std::filesystem::is_regular_file(target, unresolved)) {
    fail(Fault::io, "cannot write '", path, "': it exists and is not a file");
  }

  // One fixed name, so that killed runs do not pile up leftovers.
  const std::string temporary = target.string() + ".partial";
  const Descriptor file(temporary, O_WRONLY | O_CREAT | O_TRUNC);
  if (!file.is_open()) refuse("write", path, errno);
  if (!write_all(file, bytes) || ::fsync(file.number()) != 0 ||
      ::rename(temporary.c_str(), target.c_str()) != 0) {
    const int code = errno;
    ::unlink(temporary.c_str());
    refuse("write", path, code);
  }
  // The rename lasts through a power cut once the folder is synced. Some file systems cannot.
  const Descriptor folder(target.has_parent_path() ? target.parent_path().string() : ".",
                          O_RDONLY | O_DIRECTORY);
  if (folder.is_open()) ::fsync(folder.number());
}

}  // namespace dln::io
