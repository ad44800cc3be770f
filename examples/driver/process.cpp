#include "process.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "failure.hpp"

namespace driver {

namespace fs = std::filesystem;

namespace {

std::atomic<bool> signalled{false};

}  // namespace

void catch_signals() {
  // The handler stays in place, because timeout and mpirun can deliver one request twice.
  struct sigaction action {};
  action.sa_handler = [](int) { signalled = true; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A closed pipe or a limit on file sizes should fail one write, and not end the run unsaved.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool interrupted() {
  return signalled;
}

double peak_memory() {
  // getrusage() would also count the process that started this one.
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kibibytes) break;
  }
  return 1024 * kibibytes;
}

std::string bundled_mesh(const std::string &name) {
  std::error_code ignored;
  const fs::path program_folder = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  for (const char *folder : {DLN_INSTALLED_MESHES, DLN_BUILT_MESHES}) {
    const fs::path path = program_folder / folder / name;
    if (fs::exists(path, ignored)) return path.lexically_normal();
  }
  const fs::path expected = program_folder / DLN_INSTALLED_MESHES / name;
  throw Failure(Exit::failed, "the mesh " + expected.lexically_normal().string() +
                                  " is missing; install dln-flow again, or give --mesh");
}

void prepare_to_write(const std::string &file) {
  const auto cannot = [&](const std::string &reason) {
    return Failure(Exit::failed, "cannot write '" + file + "': " + reason);
  };
  std::error_code error;
  if (fs::is_directory(file, error) || !fs::path(file).has_filename()) {
    throw cannot("it is a folder; give the name of a file");
  }
  const fs::path folder = fs::path(file).parent_path();
  if (!folder.empty() && !fs::create_directories(folder, error) && error) {
    throw cannot(error.message());
  }
  std::string trial = folder / ".dln-flow-XXXXXX";
  const int descriptor = mkstemp(trial.data());
  if (descriptor < 0) throw cannot(std::strerror(errno));
  close(descriptor);
  unlink(trial.c_str());
}

}  // namespace driver
