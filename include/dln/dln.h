/* libdln: incompressible flow, and adaptive DLN time stepping for a host's own equations.
 *
 * Conventions of the whole API:
 * - A call that can fail returns a status; dln_get_last_error() then names the cause.
 * - Outputs come last. An array follows its length, which counts elements and must be exact.
 * - Arrays of points or vectors are interleaved: x0 y0 x1 y1 ... Indices start at 0.
 * - The library copies what it is given, except callbacks and their `user` pointers.
 * - Handles keep alive what they depend on, so they may be destroyed in any order.
 * - A context and the handles made from it belong to one thread at a time.
 * - With a communicator, every call that creates, steps or measures is collective.
 */
#ifndef DLN_DLN_H
#define DLN_DLN_H

#include "dln/context.h"
#include "dln/controller.h"
#include "dln/flow.h"
#include "dln/mesh.h"
#include "dln/output.h"
#include "dln/problem.h"
#include "dln/snapshot.h"
#include "dln/stepper.h"
#include "dln/types.h"

#endif
