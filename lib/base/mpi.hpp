#pragma once

// What the files of an MPI build share. Only they include this.

#include <Teuchos_Comm.hpp>
#include <Teuchos_RCP.hpp>

#include "base/execution.hpp"

namespace dln {

using TeuchosRanks = Teuchos::RCP<const Teuchos::Comm<int>>;

/// A communicator from make_mpi_communicator(), as Trilinos takes it. This starts Kokkos, because
/// Tpetra would otherwise do so with its own settings, and finalise it at exit.
TeuchosRanks ranks_for_trilinos(const Communicator &ranks);

/// Throws if the host has finalised MPI, where any call to it would abort.
void require_mpi_running();

/// Communicator::make_halo(), with Tpetra carrying the messages.
std::unique_ptr<Halo> make_tpetra_halo(const Execution &execution, const std::vector<Key> &keys);

}  // namespace dln
