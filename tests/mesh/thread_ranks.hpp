#pragma once

// Ranks that are threads, so that a build without MPI tests what several ranks do.

#include <algorithm>
#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <thread>

#include "base/array.hpp"

namespace dln::test {

/// Where each rank leaves its bytes and waits for everybody's.
class Meeting {
 public:
  explicit Meeting(int ranks) : parts_(ranks) {}
  int size() const { return count_of(parts_); }

  std::vector<std::byte> exchange(int rank, std::vector<std::byte> bytes) {
    std::unique_lock lock(mutex_);
    parts_[rank] = std::move(bytes);
    const int round = arrivals_++ / size();
    if (arrivals_ % size() == 0) {
      all_.clear();
      for (const auto &part : parts_) all_.insert(all_.end(), part.begin(), part.end());
      arrived_.notify_all();
    }
    arrived_.wait(lock, [&] { return arrivals_ / size() > round; });
    return all_;
  }

 private:
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::vector<std::vector<std::byte>> parts_;
  std::vector<std::byte> all_;
  int arrivals_ = 0;
};

/// The lowest rank with a key owns it.
class ThreadHalo final : public Halo {
 public:
  ThreadHalo(const Execution &execution, const std::vector<Key> &keys) : execution_(execution) {
    const Communicator &ranks = execution.ranks();
    const auto holders = ranks.gather(std::vector(keys.size(), ranks.rank()));
    const auto all = ranks.gather(keys);
    std::map<Key, std::int64_t> numbers;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const auto [entry, first] = numbers.emplace(all[i], global_count);
      global_count += first;
      all_numbers_.push_back(entry->second);
      if (holders[i] != ranks.rank()) continue;
      owned.push_back(first);
      global_numbers.push_back(entry->second);
    }
  }
  void accumulate(double *data, int width) const override { add_up(data, width, true); }
  void accumulate(float *data, int width) const override { add_up(data, width, true); }
  void distribute(double *data, int width) const override { add_up(data, width, false); }
  void distribute(float *data, int width) const override { add_up(data, width, false); }
  void sum(double *data, int width) const override { add_up_everywhere(data, width); }
  void sum(float *data, int width) const override { add_up_everywhere(data, width); }

 private:
  template <class Real>
  void add_up_everywhere(Real *data, int width) const {
    add_up(data, width, true);
    add_up(data, width, false);
  }

  template <class Real>
  void add_up(Real *data, int width, bool to_owners) const {
    std::vector<Real> own(owned.size() * width), totals(global_count * width);
    const std::size_t bytes = own.size() * sizeof(Real);
    detail::copy_bytes(execution_, data, Location::device, own.data(), Location::host, bytes);
    const auto clear_copies = [&] {
      for (std::size_t i = 0; i < own.size(); ++i) own[i] = owned[i / width] ? own[i] : 0;
    };
    if (!to_owners) clear_copies();
    const auto all = execution_.ranks().gather(own);
    for (std::size_t i = 0; i < all.size(); ++i) {
      totals[all_numbers_[i / width] * width + i % width] += all[i];
    }
    for (std::size_t i = 0; i < own.size(); ++i) {
      own[i] = totals[global_numbers[i / width] * width + i % width];
    }
    if (to_owners) clear_copies();
    detail::copy_bytes(execution_, own.data(), Location::host, data, Location::device, bytes);
  }

  const Execution &execution_;
  std::vector<std::int64_t> all_numbers_;
};

class ThreadRank final : public Communicator {
 public:
  ThreadRank(Meeting &meeting, int rank, const Execution &execution)
      : meeting_(meeting), rank_(rank), execution_(execution) {}
  int rank() const override { return rank_; }
  int size() const override { return meeting_.size(); }
  void sum(double *values, int count) const override { reduce(values, count, std::plus<>()); }
  void max(double *values, int count) const override {
    reduce(values, count, [](double a, double b) { return std::max(a, b); });
  }
  std::vector<std::byte> gather_bytes(const void *bytes, std::size_t count) const override {
    const auto *first = static_cast<const std::byte *>(bytes);
    return meeting_.exchange(rank_, {first, first + count});
  }
  std::unique_ptr<Halo> make_halo(const std::vector<Key> &keys) const override {
    return std::make_unique<ThreadHalo>(execution_, keys);
  }

 private:
  void reduce(double *values, int count, FunctionRef<double(double, double)> combine) const {
    const auto all = gather(std::vector(values, values + count));
    for (int i = 0; i < count_of(all); ++i) {
      values[i % count] = i < count ? all[i] : combine(values[i % count], all[i]);
    }
  }

  Meeting &meeting_;
  int rank_;
  const Execution &execution_;
};

inline void on_ranks(int count, FunctionRef<void(const Execution &)> work) {
  Meeting meeting(count);
  std::vector<std::thread> threads;
  threads.reserve(count);
  for (int rank = 0; rank < count; ++rank) {
    threads.emplace_back([&, rank] {
      Execution execution;
      execution.requested_threads = 1;
      execution.communicator = std::make_shared<ThreadRank>(meeting, rank, execution);
      work(execution);
    });
  }
  for (std::thread &thread : threads) thread.join();
}

}  // namespace dln::test
