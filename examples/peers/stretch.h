/* The part of a run between two stops, for the libraries that are restarted at each. */
#ifndef STRETCH_H
#define STRETCH_H

#include "popverify.h"

typedef struct {
    const pv_problem *problem;
    int passed; /* how many stops lie behind */
} stretch;

static inline double stretch_end(const stretch *s) {
    return s->passed < s->problem->n_stops ? s->problem->stops[s->passed] : s->problem->times[s->problem->n_times - 1];
}

/* Whether the run must be restarted on the way to this time, or at it. */
static inline int stretch_ends_by(const stretch *s, double t) {
    return s->passed < s->problem->n_stops && (stretch_end(s) - t) * (t - s->problem->times[0]) <= 0;
}

/* Exactly at a stop the equations may have the value of either side, so they are evaluated just inside. */
static inline double stretch_inside(const stretch *s, double t) {
    if (s->problem->n_stops == 0) return t;
    double from = s->passed > 0 ? s->problem->stops[s->passed - 1] : s->problem->times[0], to = stretch_end(s);
    return fmin(fmax(t, nextafter(fmin(from, to), INFINITY)), nextafter(fmax(from, to), -INFINITY));
}

#endif
