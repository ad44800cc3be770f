#include "solve/muelu.hpp"

#include <MueLu_ParameterListInterpreter.hpp>
#include <MueLu_Utilities.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <algorithm>
#include <cstdlib>

#include "base/mpi.hpp"

namespace dln::solve {
namespace {

using Teuchos::RCP;
using Teuchos::rcp;
using Matrix = Tpetra::CrsMatrix<double>;
using Map = Matrix::map_type;
using Local = Matrix::local_ordinal_type;
using Global = Matrix::global_ordinal_type;
using Node = Matrix::node_type;
using XpetraMatrix = Xpetra::Matrix<double, Local, Global, Node>;

const auto count_unknown = Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();

RCP<const Map> map_of(const std::vector<Key> &numbers, const TeuchosRanks &ranks) {
  const Teuchos::Array<Global> rows(numbers.begin(), numbers.end());
  return rcp(new Map(count_unknown, rows(), 0, ranks));
}

template <class To, class From>
Teuchos::ArrayRCP<To> copy_for_tpetra(const std::vector<From> &values) {
  Teuchos::ArrayRCP<To> copy(values.size());
  std::copy(values.begin(), values.end(), copy.begin());
  return copy;
}

/// Adds up the ranks' partial sums in the owners' rows.
RCP<Matrix> assemble(const TeuchosRanks &ranks, const HostMatrix &partial, const Halo &halo) {
  const HostGraph &graph = partial.graph;
  const auto starts = copy_for_tpetra<std::size_t>(graph.starts);
  const auto values = copy_for_tpetra<double>(partial.values);
  for (Index row = 0; row < graph.rows(); ++row) {
    double &diagonal = values[graph.find(row, row)];
    if (diagonal == 0) diagonal = 1;  // MueLu's sign of a fixed row.
  }
  const RCP<const Map> holders = map_of(halo.global_numbers, ranks);
  const std::size_t owned = std::count(halo.owned.begin(), halo.owned.end(), true);
  const RCP<const Map> owners = rcp(new Map(halo.global_count, owned, 0, ranks));
  const auto held =
      rcp(new Matrix(holders, holders, starts, copy_for_tpetra<Local>(graph.columns), values));
  held->fillComplete(owners, owners);
  return Tpetra::exportAndFillCompleteCrsMatrix<Matrix>(held, Matrix::export_type(holders, owners),
                                                        owners, owners);
}

Teuchos::ParameterList settings_for(int coarsest_rows) {
  Teuchos::ParameterList settings;
  settings.set("verbosity", "none")
      .set("use kokkos refactor", false)  // Its aggregates differ from run to run.
      .set("max levels", 30)
      .set("coarse: max size", coarsest_rows)
      .set("aggregation: drop tol", 0.04)
      .set("sa: use filtered matrix", false)
      .set("tentative: calculate qr", false)  // So that the constant is 1 on every level.
      // Absolute row sums bound the spectrum by 1. An estimate would be random.
      .set("sa: use rowsumabs diagonal scaling", true)
      .set("sa: max eigenvalue", 1.0)
      .set("sa: damping factor", 1.5)
      .set("transpose: use implicit", true)
      .set("smoother: pre or post", "none")
      .set("coarse: type", "none");
  return settings;
}

/// MueLu's verbosity is global, and it calls srand(). The host gets both back as they were; the
/// second where rand() shares the state of random(), as in glibc.
class HostsGlobals {
 public:
  HostsGlobals() { MueLu::VerboseObject::SetDefaultVerbLevel(MueLu::None); }
  HostsGlobals(const HostsGlobals &) = delete;
  HostsGlobals &operator=(const HostsGlobals &) = delete;
  ~HostsGlobals() {
    MueLu::VerboseObject::SetDefaultVerbLevel(verbosity_);
    setstate(random_state_);
  }

 private:
  MueLu::VerbLevel verbosity_ = MueLu::VerboseObject::GetDefaultVerbLevel();
  alignas(std::int32_t) char spare_state_[128] = {};
  char *random_state_ = initstate(1, spare_state_, sizeof spare_state_);
};

/// Some rows of a matrix, wherever they are owned.
Prolongation rows_of(const Matrix &whole, const std::vector<Key> &rows) {
  const Map &owned = *whole.getRowMap(), &column_map = *whole.getColMap();
  std::vector<Key> foreign;
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(foreign),
               [&](Key row) { return !owned.isNodeGlobalElement(row); });
  const RCP<const Map> wanted = map_of(foreign, whole.getComm());
  Matrix fetched(wanted, 0);
  fetched.doImport(whole, Matrix::import_type(whole.getRowMap(), wanted), Tpetra::INSERT);
  const auto local = whole.getLocalMatrixHost();

  Prolongation result;
  std::vector<std::pair<Key, double>> entries;
  std::vector<Index> &starts = result.matrix.graph.starts;
  for (const Key row : rows) {
    if (owned.isNodeGlobalElement(row)) {
      const auto own = local.rowConst(owned.getLocalElement(row));
      for (Local i = 0; i < own.length; ++i)
        entries.emplace_back(column_map.getGlobalElement(own.colidx(i)), own.value(i));
    } else {
      Matrix::global_inds_host_view_type columns;
      Matrix::values_host_view_type values;
      fetched.getGlobalRowView(row, columns, values);
      for (std::size_t i = 0; i < columns.size(); ++i) entries.emplace_back(columns(i), values(i));
    }
    std::sort(entries.begin() + starts.back(), entries.end());
    starts.push_back(count_of(entries));
  }

  std::vector<Key> &keys = result.coarse_keys;
  for (const auto &entry : entries) keys.push_back(entry.first);
  std::sort(keys.begin(), keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  result.matrix.graph.column_count = count_of(keys);
  for (const auto &[key, value] : entries) {
    result.matrix.graph.columns.push_back(
        static_cast<Index>(std::lower_bound(keys.begin(), keys.end(), key) - keys.begin()));
    result.matrix.values.push_back(value);
  }
  return result;
}

}  // namespace

std::vector<Prolongation> aggregate_with_muelu(const Communicator &ranks,
                                               const HostMatrix &stiffness, const Halo &halo,
                                               int coarsest_rows) {
  if (halo.global_count <= coarsest_rows) return {};
  const TeuchosRanks communicator = ranks_for_trilinos(ranks);
  const HostsGlobals kept;
  Teuchos::ParameterList settings = settings_for(coarsest_rows);
  MueLu::ParameterListInterpreter<double, Local, Global, Node> builder(settings, communicator);
  const auto hierarchy = builder.CreateHierarchy();
  hierarchy->setlib(Xpetra::UseTpetra);
  hierarchy->GetLevel(0)->Set("A", MueLu::TpetraCrs_To_XpetraMatrix<double, Local, Global, Node>(
                                       assemble(communicator, stiffness, halo)));
  builder.SetupHierarchy(*hierarchy);

  std::vector<Prolongation> steps;
  for (int level = 1; level < hierarchy->GetNumLevels(); ++level) {
    const auto whole = MueLu::Utilities<double, Local, Global, Node>::Op2TpetraCrs(
        hierarchy->GetLevel(level)->Get<RCP<XpetraMatrix>>("P"));
    steps.push_back(rows_of(*whole, level == 1 ? halo.global_numbers : steps.back().coarse_keys));
  }
  return steps;
}

}  // namespace dln::solve
