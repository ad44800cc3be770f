#pragma once

// MPI for a GoogleTest program, in which every rank runs every test.

#include <gtest/gtest.h>
#include <mpi.h>

#include <cstdint>
#include <cstring>

namespace dln::test {

inline int rank_in(MPI_Comm communicator = MPI_COMM_WORLD) {
  int rank = 0;
  MPI_Comm_rank(communicator, &rank);
  return rank;
}

inline int size_of(MPI_Comm communicator = MPI_COMM_WORLD) {
  int size = 0;
  MPI_Comm_size(communicator, &size);
  return size;
}

/// Whether all ranks pass the same bits.
inline bool same_everywhere(double value, MPI_Comm communicator = MPI_COMM_WORLD) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  std::uint64_t seen[] = {bits, ~bits};
  MPI_Allreduce(MPI_IN_PLACE, seen, 2, MPI_UINT64_T, MPI_BOR, communicator);
  return (seen[0] & seen[1]) == 0;
}

class World final : public testing::Environment {
 public:
  void SetUp() override {
    MPI_Init(nullptr, nullptr);
    ASSERT_EQ(size_of(), 3) << "these tests are written for three ranks";
  }
  void TearDown() override { MPI_Finalize(); }
};

inline const auto *const world = testing::AddGlobalTestEnvironment(new World);

}  // namespace dln::test
