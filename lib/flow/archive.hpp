#pragma once

#include "flow/memory.hpp"

namespace dln::flow {

/// A flow's part of a checkpoint; docs/checkpoints.md gives the format. Fields are stored in the
/// order of their keys, which depends on neither the partition nor the solver's numbering. Every
/// call is collective.
class Archive {
 public:
  explicit Archive(const Discretisation &discrete);

  /// Of the cells' connections. Coordinates may differ in the last bit between builds, so they
  /// are compared in read_memory(), with a tolerance.
  std::uint64_t fingerprint() const;

  void write_velocity(const Vector &velocity, ByteWriter &writer) const;
  Vector read_velocity(ByteReader &reader) const;
  void write_memory(const Memory &memory, ByteWriter &writer) const;
  std::unique_ptr<Memory> read_memory(ByteReader &reader) const;

 private:
  /// Items that have keys, and `components` of `stride` numbers each.
  class Order {
   public:
    Order(const Execution &execution, const std::vector<Key> &keys, const Halo &halo,
          int components, int stride);
    template <class T>
    void write(const T *values, ByteWriter &writer) const;
    /// An `accumulated` field is 0 in the copies of shared items.
    template <class T>
    void read(ByteReader &reader, bool accumulated, T *values) const;

   private:
    const Communicator &ranks_;
    const Halo &halo_;
    std::size_t components_, stride_;
    std::vector<std::size_t> position_of_item_, position_of_gathered_;
  };

  template <class T>
  void write_whole(const T *values, ByteWriter &writer) const;
  template <class T>
  void read_whole(ByteReader &reader, T *values) const;
  std::vector<double> shape() const;
  std::uint64_t constraints_fingerprint() const;

  const Discretisation &discrete_;
  Order nodes_, vertices_, constrained_;
};

}  // namespace dln::flow
