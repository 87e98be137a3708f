/* What CVODE and ARKODE have in common: outputs, stop times and root finding. Their functions differ only in name. */
#ifndef SUNDIALS_RUN_H
#define SUNDIALS_RUN_H

#include <nvector/nvector_serial.h>

#include "stretch.h"

/* CV_NORMAL and ARK_NORMAL; CV_ROOT_RETURN and ARK_ROOT_RETURN. */
enum { TO_OUTPUT = 1, FOUND_ROOT = 2 };

typedef struct {
    int (*advance)(void *memory, double to, N_Vector y, double *reached, int task);
    int (*restart)(void *memory, double t, N_Vector y);
    int (*set_user_data)(void *memory, void *data);
    int (*set_max_step)(void *memory, double step);
    int (*set_stop_time)(void *memory, double t);
    int (*root_init)(void *memory, int count, int (*values)(double, N_Vector, double *, void *));
    int (*set_root_direction)(void *memory, int *directions);
    int (*get_root_info)(void *memory, int *found);
} integrator;

/* A positive return is a recoverable error: the library tries a shorter step. */
static int derivatives(double t, N_Vector y, N_Vector dydt, void *data) {
    const stretch *current = data;
    return current->problem->f(stretch_inside(current, t), N_VGetArrayPointer(y), N_VGetArrayPointer(dydt));
}

static int event_values(double t, N_Vector y, double *values, void *data) {
    const pv_problem *problem = ((const stretch *)data)->problem;
    for (int i = 0; i < problem->n_events; i++) values[i] = problem->event_value(i, t, N_VGetArrayPointer(y));
    return 0;
}

static int prepare(const integrator *library, void *memory, stretch *current) {
    const pv_problem *problem = current->problem;
    int directions[problem->n_events + 1], flag = library->set_user_data(memory, current);
    for (int i = 0; i < problem->n_events; i++) directions[i] = problem->events[i].direction;
    if (flag >= 0 && isfinite(problem->max_step)) flag = library->set_max_step(memory, problem->max_step);
    if (flag >= 0 && problem->n_events > 0) flag = library->root_init(memory, problem->n_events, event_values);
    if (flag >= 0 && problem->n_events > 0) flag = library->set_root_direction(memory, directions);

    /* Without a stop time, the library would step past the end and interpolate back. */
    return flag < 0 ? flag : library->set_stop_time(memory, stretch_end(current));
}

/* Returns whether the state was changed. */
static int fire(const integrator *library, void *memory, const pv_problem *problem, double t, N_Vector y) {
    int found[problem->n_events], changed = 0;
    library->get_root_info(memory, found);
    for (int i = 0; i < problem->n_events; i++) {
        if (!found[i]) continue;
        problem->report(i, t);
        problem->reset(i, t, N_VGetArrayPointer(y));
        changed |= problem->events[i].resets;
    }
    return changed;
}

/* Returns the library's last flag. Every failure is negative. */
static int run(const integrator *library, void *memory, const pv_problem *problem, N_Vector y, double *rows) {
    stretch current = {problem, 0};
    double t = problem->times[0];
    int flag = prepare(library, memory, &current);
    for (int k = 1; k < problem->n_times && flag >= 0; k++) {
        while (t != problem->times[k] && flag >= 0) {
            int stops = stretch_ends_by(&current, problem->times[k]);
            double target = stops ? stretch_end(&current) : problem->times[k];

            /* The libraries refuse to start towards a time that is only a few roundings away. */
            if (fabs(target - t) <= 1e-14 * fabs(t)) t = target, flag = 0;
            else flag = library->advance(memory, target, y, &t, TO_OUTPUT);
            int restarts = flag == FOUND_ROOT && fire(library, memory, problem, t, y);
            if (stops && t == target) current.passed++, restarts = 1;
            if (restarts && flag >= 0) flag = library->restart(memory, t, y);
            if (restarts && flag >= 0) flag = library->set_stop_time(memory, stretch_end(&current));
        }
        memcpy(rows + k * problem->n, N_VGetArrayPointer(y), problem->n * sizeof(double));
    }
    return flag;
}

#endif
