/* The calls on a stepper that only flows answer. Results belong to its current time. */
#ifndef DLN_FLOW_H
#define DLN_FLOW_H

#include "dln/types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** How a step treats convection. All three are energy-stable. */
typedef int32_t dln_scheme;
enum {
  DLN_SCHEME_AUTO = 0, /**< One linear solve, and corrections when they matter. The default. */
  DLN_SCHEME_SEMI = 1, /**< Always one linear solve; can be very wrong at large steps. */
  DLN_SCHEME_FULL = 2  /**< Corrections until they converge. */
};

/** Chooses the scheme. */
DLN_API dln_status dln_stepper_set_scheme(dln_stepper *stepper, dln_scheme scheme);

/** Sets the linear solver's tolerance, relative to the velocity. 0, the default, follows the
 * time-stepping error. */
DLN_API dln_status dln_stepper_set_linear_tolerance(dln_stepper *stepper, double tolerance);

/** Like dln_stepper_set_initial(), with the velocity as a function. */
DLN_API dln_status dln_stepper_set_initial_velocity(dln_stepper *stepper, double t,
                                                    dln_field_fn velocity, void *user);

/** Gives the pressures at the vertices, right after dln_stepper_set_initial_pair(). Later
 * pressures then come from the same filter as the velocity, not from extrapolation. */
DLN_API dln_status dln_stepper_set_initial_pressures(dln_stepper *stepper, int64_t n,
                                                     const double *p0, const double *p1);

/** The velocity: nodes x dimension. */
DLN_API dln_status dln_stepper_get_velocity(dln_stepper *stepper, int64_t n, double *velocity);

/** The pressure at the vertices. It has zero mean if no boundary is open, and is 0 until a step
 * has been taken. */
DLN_API dln_status dln_stepper_get_pressure(dln_stepper *stepper, int64_t n, double *pressure);

/** The pressure at a time `t` within the last step. */
DLN_API dln_status dln_stepper_interpolate_pressure(dln_stepper *stepper, double t, int64_t n,
                                                    double *pressure);

/** The vorticity, averaged over the cells at each node: nodes x 1 in 2D, nodes x 3 in 3D. */
DLN_API dln_status dln_stepper_get_vorticity(dln_stepper *stepper, int64_t n, double *vorticity);

/** Velocity and pressure at points: `values` is points x (dimension + 1). Both arrays are in host
 * memory, and the same on every rank. A point outside the mesh is an error. */
DLN_API dln_status dln_stepper_probe(dln_stepper *stepper, int64_t n_points, const double *points,
                                     int64_t n_values, double *values);

/** The force of the fluid on a boundary: `dimension` values. */
DLN_API dln_status dln_stepper_get_force(dln_stepper *stepper, const char *boundary, int64_t n,
                                         double *force);

/** The torque of the fluid on a boundary about `centre`: 1 value in 2D, 3 in 3D. */
DLN_API dln_status dln_stepper_get_torque(dln_stepper *stepper, const char *boundary,
                                          int64_t n_centre, const double *centre, int64_t n,
                                          double *torque);

/** The volume that leaves through a boundary in unit time. */
DLN_API dln_status dln_stepper_get_flux(dln_stepper *stepper, const char *boundary, double *flux);

/** The L2 norm of u - velocity, by quadrature of degree 5. */
DLN_API dln_status dln_stepper_get_velocity_error(dln_stepper *stepper, dln_field_fn velocity,
                                                  void *user, double *error);

/** The L2 norm of grad u - gradient. Component i * dimension + j of the field is du_i/dx_j. The
 * H1 error is the hypotenuse of this and the velocity error. */
DLN_API dln_status dln_stepper_get_gradient_error(dln_stepper *stepper, dln_field_fn gradient,
                                                  void *user, double *error);

/** The L2 norm of p - pressure; without its mean if no boundary is open. */
DLN_API dln_status dln_stepper_get_pressure_error(dln_stepper *stepper, dln_field_fn pressure,
                                                  void *user, double *error);

/** The L2 and the full H1 norm of u minus a field given at the nodes: nodes x dimension. */
DLN_API dln_status dln_stepper_get_distance(dln_stepper *stepper, int64_t n, const double *velocity,
                                            double *l2, double *h1);

#ifdef __cplusplus
}
#endif

#endif
