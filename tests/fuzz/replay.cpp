// Stands in for libFuzzer in the ordinary test suite: it gives a target each file of a folder, and
// seeded mutations of it.

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <string>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size);

namespace {

constexpr int mutations_per_seed = 300;

void mutate(std::string &bytes, std::mt19937 &random) {
  const char *const words[] = {"0", "-1", "2147483648", "1000000000000", "1e308", "nan", "\n", " "};
  if (bytes.empty()) return;
  const std::size_t at = random() % bytes.size(), length = 1 + random() % 8;
  switch (random() % 6) {
    case 0:
      bytes.resize(at);
      break;
    case 1:
      bytes.erase(at, length);
      break;
    case 2:
      bytes.insert(at, bytes.substr(random() % bytes.size(), 8 * length));
      break;
    case 3:
      bytes.replace(at, 1, words[random() % std::size(words)]);
      break;
    case 4:
      bytes[at] = static_cast<char>('0' + random() % 10);
      break;
    default:
      bytes[at] = static_cast<char>(random());
  }
}

void run(const std::string &bytes) {
  // A block of the exact size lets AddressSanitizer see a read past its end.
  const std::vector<std::uint8_t> exact(bytes.begin(), bytes.end());
  LLVMFuzzerTestOneInput(exact.data(), exact.size());
}

}  // namespace

int main(int argc, char **argv) {
  std::error_code error;
  int seeds = 0;
  for (const auto &entry : std::filesystem::directory_iterator(argc == 2 ? argv[1] : "", error)) {
    std::fprintf(stderr, "replaying %s\n", entry.path().c_str());
    std::ifstream file(entry.path(), std::ios::binary);
    const std::string seed{std::istreambuf_iterator<char>(file), {}};
    run(seed);
    std::mt19937 random(seed.size());
    for (int i = 0; i < mutations_per_seed; ++i) {
      std::string bytes = seed;
      for (int changes = 0; changes <= i % 3; ++changes) mutate(bytes, random);
      run(bytes);
    }
    ++seeds;
  }
  if (seeds == 0) std::fputs("give a folder that holds seeds\n", stderr);
  return seeds == 0 ? 1 : 0;
}
