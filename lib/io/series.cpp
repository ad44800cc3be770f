#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>

#include "base/error.hpp"
#include "io/encoding.hpp"
#include "io/file.hpp"
#include "io/vtk.hpp"
#include "io/xml.hpp"

namespace dln::io {
namespace {

constexpr std::uint64_t max_index_bytes = 1 << 30;

/// The fewest digits that read back as the same number.
std::string exact_text(double value) {
  char digits[32];
  return {digits, std::to_chars(digits, std::end(digits), value).ptr};
}

std::optional<double> finite_number(const std::optional<std::string> &word) {
  if (!word) return std::nullopt;
  double value = 0;
  const char *end = word->data() + word->size();
  const auto result = std::from_chars(word->data(), end, value);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace

Series::Series(const Communicator &ranks, std::string folder, std::string name)
    : ranks_(ranks), folder_(std::move(folder)), name_(std::move(name)) {
  ranks_.agree([&] {
    if (name_.empty() || name_.find('/') != std::string::npos ||
        xml_attribute("name='" + escape_xml(name_) + "'", "name") != name_) {
      fail(Fault::argument, "`name` must be a file name in UTF-8, not empty and without a '/'");
    }
    std::error_code error;
    if (!folder_.empty()) std::filesystem::create_directories(folder_, error);
    if (error) fail(Fault::io, "cannot create the folder '", folder_, "': ", error.message());
  });
}

std::string Series::path_of(const std::string &file) const {
  return (std::filesystem::path(folder_) / file).string();
}

std::vector<Series::Frame> Series::read_index() const {
  const std::string path = path_of(name_ + ".pvd");
  std::error_code unknown;
  if (!std::filesystem::exists(path, unknown) && !unknown) return {};
  std::string xml = read_file(path, max_index_bytes);
  remove_byte_order_mark(xml);
  const auto refuse = [&] {
    fail(Fault::io, "cannot continue '", path, "': it is not a whole PVD file; move it away");
  };
  if (xml.find("<Collection") == std::string::npos || xml.find("</VTKFile>") == std::string::npos) {
    refuse();
  }
  std::vector<Frame> frames;
  for (auto at = xml.find("<DataSet"); at != std::string::npos; at = xml.find("<DataSet", at + 1)) {
    const auto element = std::string_view(xml).substr(at, xml.find('<', at + 1) - at);
    const auto time = finite_number(xml_attribute(element, "timestep"));
    const auto file = xml_attribute(element, "file");
    if (time && file) {
      frames.push_back({*time, *file});
    } else {
      refuse();
    }
  }
  return frames;
}

void Series::write_index(const std::vector<Frame> &frames) const {
  ranks_.agree([&] {
    if (ranks_.rank() != 0) return;
    std::string xml =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
    for (const Frame &frame : frames) {
      xml += "<DataSet timestep=\"" + exact_text(frame.time) + "\" part=\"0\" file=\"" +
             escape_xml(frame.file) + "\"/>\n";
    }
    write_file(path_of(name_ + ".pvd"), xml + "</Collection>\n</VTKFile>\n");
  });
}

std::string Series::unused_file(const std::vector<Frame> &frames) const {
  constexpr std::size_t digits = 6;
  for (std::size_t number = frames.size();; ++number) {
    std::string padded = text(number);
    padded.insert(0, digits - std::min(digits, padded.size()), '0');
    std::string file = name_ + "_" + padded + (ranks_.size() == 1 ? ".vtu" : ".pvtu");
    const auto is_taken = [&](const Frame &frame) { return frame.file == file; };
    if (std::none_of(frames.begin(), frames.end(), is_taken)) return file;
  }
}

void Series::resume(double time) {
  std::vector<Frame> kept;
  bool all_kept = true;
  ranks_.agree([&] {
    for (Frame &frame : read_index()) {
      std::error_code unknown;
      if (frame.time <= time && std::filesystem::exists(path_of(frame.file), unknown)) {
        kept.push_back(std::move(frame));
      } else {
        all_kept = false;
      }
    }
  });
  frames_ = std::move(kept);
  index_is_current_ = !ranks_.any(!all_kept);
}

void Series::write(const mesh::Mesh &mesh, double time, const std::vector<PointField> &fields) {
  std::vector<Frame> frames = frames_;
  frames.erase(std::remove_if(frames.begin(), frames.end(),
                              [&](const Frame &frame) { return frame.time >= time; }),
               frames.end());
  // The index on disk must not list, under an old time, the file that is about to be replaced.
  if (ranks_.any(!index_is_current_ || frames.size() != frames_.size())) {
    write_index(frames);
    frames_ = frames;
    index_is_current_ = true;
  }
  frames.push_back({time, unused_file(frames)});
  write_vtk(path_of(frames.back().file), mesh, ranks_, time, fields);
  write_index(frames);
  frames_ = std::move(frames);
}

}  // namespace dln::io
