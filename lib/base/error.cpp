#include "base/error.hpp"

#include <new>

namespace dln {

Error current_error() {
  const char *const out_of_memory = "out of memory; use a coarser mesh or more ranks";
  try {
    throw;
  } catch (const Error &error) {
    return error;
  } catch (const std::bad_alloc &) {
    return {Fault::memory, out_of_memory};
  } catch (const std::length_error &) {
    return {Fault::memory, out_of_memory};
  } catch (const std::exception &error) {
    return {Fault::internal, text("unexpected failure: ", error.what())};
  } catch (...) {
    return {Fault::internal, "an exception of unknown type was thrown, perhaps by a callback"};
  }
}

}  // namespace dln
