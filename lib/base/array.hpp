#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <vector>

#include "base/execution.hpp"
#include "base/types.hpp"

namespace dln {

/// Host memory needs no Kokkos; device memory is the back end's, even when that is a CPU.
enum class Location { host, device };

namespace detail {
struct Allocation {
  std::shared_ptr<void> owner;
  void *data = nullptr;
};
Allocation allocate(const Execution &execution, Location location, const char *label,
                    std::size_t bytes);
void copy_bytes(const Execution &execution, const void *from, Location from_location, void *to,
                Location to_location, std::size_t bytes);
void zero_bytes(const Execution &execution, void *data, Location location, std::size_t bytes);
}  // namespace detail

/// A borrowed run of an Array. Only kernels may read through one that is in device memory.
template <class T>
class Span {
 public:
  Span() = default;
  Span(T *data, std::size_t size) : data_(data), size_(size) {}
  template <class U, class = std::enable_if_t<std::is_same_v<const U, T>>>
  Span(const Span<U> &other) : Span(other.data(), other.size()) {}

  T *data() const { return data_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Span first(std::size_t count) const { return {data_, count}; }
  Span from(std::size_t offset) const { return {data_ + offset, size_ - offset}; }

 private:
  T *data_ = nullptr;
  std::size_t size_ = 0;
};

/// Owns a Kokkos view without naming Kokkos, which keeps it out of headers. Kernels get the view
/// back with view() from base/kernel.hpp.
template <class T>
class Array {
 public:
  struct Uninitialised {};

  Array() = default;

  /// Pages that are never written cost no memory.
  Array(const Execution &execution, const char *label, std::size_t size, Uninitialised,
        Location location = Location::device)
      : execution_(&execution),
        label_(label),
        location_(location),
        size_(size),
        allocation_(detail::allocate(execution, location, label, size * sizeof(T))) {}

  /// Filled with zeros.
  Array(const Execution &execution, const char *label, std::size_t size,
        Location location = Location::device)
      : Array(execution, label, size, Uninitialised{}, location) {
    zero();
  }

  Array(const Execution &execution, const char *label, const std::vector<T> &values,
        Location location = Location::device)
      : Array(execution, label, values.size(), Uninitialised{}, location) {
    read_from(values.data());
  }

  Array(Array &&other) noexcept { swap(other); }
  Array &operator=(Array &&other) noexcept {
    swap(other);
    return *this;
  }

  void swap(Array &other) noexcept {
    std::swap(execution_, other.execution_);
    std::swap(label_, other.label_);
    std::swap(location_, other.location_);
    std::swap(size_, other.size_);
    std::swap(allocation_, other.allocation_);
  }

  Array clone() const {
    if (execution_ == nullptr) return {};
    Array copy(*execution_, label_, size_, Uninitialised{}, location_);
    copy.assign(*this);
    return copy;
  }

  /// Copies the first size() elements of `source`.
  void read_from(const T *source, Location location = Location::host) {
    if (!empty()) detail::copy_bytes(*execution_, source, location, data(), location_, bytes());
  }
  void write_to(T *target, Location location = Location::host) const {
    if (!empty()) detail::copy_bytes(*execution_, data(), location_, target, location, bytes());
  }
  void assign(const Array &other) { read_from(other.data(), other.location_); }
  void zero() {
    if (!empty()) detail::zero_bytes(*execution_, data(), location_, bytes());
  }
  std::vector<T> to_host() const {
    std::vector<T> values(size_);
    write_to(values.data());
    return values;
  }

  T *data() { return static_cast<T *>(allocation_.data); }
  const T *data() const { return static_cast<const T *>(allocation_.data); }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Location location() const { return location_; }
  const Execution &execution() const { return *execution_; }

  Span<T> span() { return {data(), size_}; }
  Span<const T> span() const { return {data(), size_}; }
  operator Span<T>() { return span(); }
  operator Span<const T>() const { return span(); }

 private:
  std::size_t bytes() const { return size_ * sizeof(T); }

  const Execution *execution_ = nullptr;
  const char *label_ = "";
  Location location_ = Location::device;
  std::size_t size_ = 0;
  detail::Allocation allocation_;
};

using Vector = Array<double>;

}  // namespace dln
