#include "flow/archive.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace dln::flow {
namespace {

/// SplitMix64's finaliser. Sums of these do not depend on the order of their terms.
std::uint64_t mix(std::uint64_t value) {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

std::uint64_t sum_over_ranks(const Communicator &ranks, std::uint64_t part) {
  const auto parts = ranks.gather(std::vector{part});
  return std::accumulate(parts.begin(), parts.end(), std::uint64_t{0});
}

[[noreturn]] void refuse(const char *why) {
  fail(Fault::checkpoint, "the checkpoint is corrupted: ", why);
}

double read_finite(ByteReader &reader) {
  const auto value = reader.read<double>();
  if (!std::isfinite(value)) refuse("a number is not finite");
  return value;
}

int read_up_to(ByteReader &reader, int highest) {
  const int value = reader.read<std::uint8_t>();
  if (value > highest) refuse("a flag or a count is out of range");
  return value;
}

/// Reads into a device array through `read`, which fills a host copy.
template <class T, class Read>
void fill(Array<T> &array, const Read &read) {
  std::vector<T> values(array.size());
  read(values.data());
  array.read_from(values.data());
}

}  // namespace

Archive::Order::Order(const Execution &execution, const std::vector<Key> &keys, const Halo &halo,
                      int components, int stride)
    : ranks_(execution.ranks()), halo_(halo), components_(components), stride_(stride) {
  std::vector<Key> owned;
  for (std::size_t item = 0; item < keys.size(); ++item) {
    if (halo.owned[item]) owned.push_back(keys[item]);
  }
  const std::vector<Key> gathered = ranks_.gather(owned);
  std::vector<Key> sorted = gathered;
  std::sort(sorted.begin(), sorted.end());
  const auto position = [&](Key key) {
    return std::lower_bound(sorted.begin(), sorted.end(), key) - sorted.begin();
  };
  for (const Key key : keys) position_of_item_.push_back(position(key));
  for (const Key key : gathered) position_of_gathered_.push_back(position(key));
}

template <class T>
void Archive::Order::write(const T *values, ByteWriter &writer) const {
  std::vector<T> owned;
  for (std::size_t item = 0; item < position_of_item_.size(); ++item) {
    if (halo_.owned[item])
      owned.insert(owned.end(), values + item * stride_, values + item * stride_ + components_);
  }
  const std::vector<T> gathered = ranks_.gather(owned);
  std::vector<T> sorted(gathered.size());
  for (std::size_t i = 0; i < position_of_gathered_.size(); ++i) {
    std::copy_n(&gathered[i * components_], components_,
                &sorted[position_of_gathered_[i] * components_]);
  }
  writer.write_array(sorted);
}

template <class T>
void Archive::Order::read(ByteReader &reader, bool accumulated, T *values) const {
  const std::vector<T> sorted = reader.read_array<T>();
  if (sorted.size() != position_of_gathered_.size() * components_)
    refuse("a field has the wrong length");
  if (!std::all_of(sorted.begin(), sorted.end(), [](T value) { return std::isfinite(value); }))
    refuse("a field is not finite");
  for (std::size_t item = 0; item < position_of_item_.size(); ++item) {
    if (accumulated && !halo_.owned[item]) continue;
    std::copy_n(&sorted[position_of_item_[item] * components_], components_,
                values + item * stride_);
  }
}

Archive::Archive(const Discretisation &discrete)
    : discrete_(discrete),
      nodes_(discrete.space.execution, discrete.space.numbering.node_keys,
             *discrete.space.node_halo, discrete.space.dimension, discrete.space.stride),
      vertices_(discrete.space.execution, discrete.space.numbering.vertex_keys,
                *discrete.space.vertex_halo, 1, 1),
      constrained_(discrete.space.execution, discrete.constrained->keys,
                   *discrete.constrained->halo, discrete.space.dimension, discrete.space.stride) {}

std::uint64_t Archive::fingerprint() const {
  const mesh::Mesh &mesh = *discrete_.space.mesh;
  const std::vector<Key> &keys = discrete_.definition->joining.keys;
  std::uint64_t total = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    std::uint64_t of_cell = 0;
    for (int i = 0; i < mesh.nodes_per_cell(); ++i)
      of_cell += mix(keys[mesh.cells[cell * mesh.nodes_per_cell() + i]]);
    total += mix(of_cell);
  }
  return sum_over_ranks(discrete_.space.execution.ranks(), total);
}

/// For each axis, sums over the cells' nodes of the coordinate and of its size, with weights from
/// 0 to 1 that the nodes' keys pick.
std::vector<double> Archive::shape() const {
  const mesh::Mesh &mesh = *discrete_.space.mesh;
  std::vector<double> sums(2 * mesh.dimension);
  for (const std::size_t point : mesh.cells) {
    const double weight =
        std::ldexp(static_cast<double>(mix(discrete_.definition->joining.keys[point]) >> 32), -32);
    for (int a = 0; a < mesh.dimension; ++a) {
      sums[2 * a] += weight * mesh.points[point * mesh.dimension + a];
      sums[2 * a + 1] += weight * std::abs(mesh.points[point * mesh.dimension + a]);
    }
  }
  discrete_.space.execution.ranks().sum(sums.data(), count_of(sums));
  return sums;
}

std::uint64_t Archive::constraints_fingerprint() const {
  const NodeSet &constrained = *discrete_.constrained;
  std::uint64_t total = 0;
  for (Index slot = 0; slot < constrained.size(); ++slot) {
    const bool fixed = discrete_.system->constraints.fixed[constrained.nodes[slot]];
    if (constrained.halo->owned[slot]) total += mix(mix(constrained.keys[slot]) + (fixed ? 1 : 0));
  }
  return sum_over_ranks(discrete_.space.execution.ranks(), total);
}

template <class T>
void Archive::write_whole(const T *values, ByteWriter &writer) const {
  nodes_.write(values, writer);
  vertices_.write(values + discrete_.layout.velocity_size(), writer);
}

template <class T>
void Archive::read_whole(ByteReader &reader, T *values) const {
  nodes_.read(reader, false, values);
  vertices_.read(reader, false, values + discrete_.layout.velocity_size());
}

void Archive::write_velocity(const Vector &velocity, ByteWriter &writer) const {
  nodes_.write(velocity.to_host().data(), writer);
}

Vector Archive::read_velocity(ByteReader &reader) const {
  Vector velocity(discrete_.space.execution, "dln::flow::velocity",
                  discrete_.space.velocity_size());
  fill(velocity, [&](double *values) { nodes_.read(reader, false, values); });
  return velocity;
}

void Archive::write_memory(const Memory &memory, ByteWriter &writer) const {
  for (const double sum : shape()) writer.write(sum);
  writer.write(constraints_fingerprint());
  writer.write<std::uint8_t>(memory.projected);
  writer.write<std::uint8_t>(memory.filters_pressure);
  writer.write<std::uint8_t>(memory.corrections.were_needed);
  writer.write(memory.corrections.effect_of_defect);
  for (const Vector *pressure : {&memory.pressure, &memory.earlier_pressure})
    vertices_.write(pressure->to_host().data(), writer);
  for (const Vector *load : {&memory.load, &memory.earlier_load}) {
    writer.write<std::uint8_t>(!load->empty());
    if (!load->empty()) write_velocity(*load, writer);
  }
  for (const Vector *force : {&memory.reaction, &memory.reaction_slope})
    constrained_.write(force->to_host().data(), writer);

  const solve::Recycled &past = memory.solutions;
  writer.write(static_cast<std::uint8_t>(past.solutions));
  for (const double number : {past.time, past.local_error}) writer.write(number);
  for (const Vector *line : {&past.latest, &past.slope})
    write_whole(line->to_host().data(), writer);
  const std::vector<float> differences = past.differences.to_host();
  for (int j = 0; j < past.depth(); ++j) write_whole(&differences[j * past.latest.size()], writer);
}

std::unique_ptr<Memory> Archive::read_memory(ByteReader &reader) const {
  const std::vector<double> own_shape = shape();
  for (std::size_t i = 0; i < own_shape.size(); ++i) {
    if (std::abs(read_finite(reader) - own_shape[i]) > 1e-10 * own_shape[i | 1U]) {
      fail(Fault::checkpoint,
           "the checkpoint is of another mesh: the cells match, but not their coordinates");
    }
  }
  if (reader.read<std::uint64_t>() != constraints_fingerprint()) {
    fail(Fault::checkpoint,
         "the checkpoint is of another problem: its walls, slip walls and openings are not these");
  }

  auto memory = std::make_unique<Memory>(discrete_);
  memory->projected = read_up_to(reader, 1) == 1;
  memory->filters_pressure = read_up_to(reader, 1) == 1;
  memory->corrections.were_needed = read_up_to(reader, 1) == 1;
  memory->corrections.effect_of_defect = read_finite(reader);
  for (Vector *pressure : {&memory->pressure, &memory->earlier_pressure}) {
    fill(*pressure, [&](double *values) { vertices_.read(reader, false, values); });
  }
  for (Vector *load : {&memory->load, &memory->earlier_load}) {
    if (read_up_to(reader, 1) == 0) continue;
    *load = {discrete_.space.execution, "dln::flow::load", discrete_.space.velocity_size()};
    fill(*load, [&](double *values) { nodes_.read(reader, true, values); });
  }
  for (Vector *force : {&memory->reaction, &memory->reaction_slope}) {
    fill(*force, [&](double *values) { constrained_.read(reader, true, values); });
  }

  solve::Recycled &past = memory->solutions;
  past.solutions = read_up_to(reader, solve::Recycled::max_depth + 1);
  for (double *number : {&past.time, &past.local_error}) *number = read_finite(reader);
  for (Vector *line : {&past.latest, &past.slope})
    fill(*line, [&](double *values) { read_whole(reader, values); });
  fill(past.differences, [&](float *values) {
    for (int j = 0; j < past.depth(); ++j) read_whole(reader, values + j * past.latest.size());
  });
  return memory;
}

}  // namespace dln::flow
