/* Replies with f at each time and the start, to show what a solver sees. It is compiled as C and as C++. */
#include "popverify.h"

static const char *probe(const pv_problem *problem, double *rows) {
    double past[8];
    printf("chatter without a line feed");
    if (strcmp(problem->model, "refuse") == 0) return "a \"reason\"\n";
    if (strcmp(problem->model, "jacobian") == 0) {
        /* For n + 1 times: the matrix, then the derivatives by t. */
        problem->jacobian(problem->times[0], problem->initial, rows, rows + problem->n * problem->n);
        return NULL;
    }
    if (strcmp(problem->model, "events") == 0) {
        /* For two variables, and a time more than there are events. */
        rows[0] = problem->max_step;
        rows[1] = 0;
        for (int i = 0; i < problem->n_stops; i++) rows[1] += problem->stops[i];
        for (int i = 0; i < problem->n_events; i++) {
            problem->reset(i, problem->times[0], (double *)memcpy(rows + 2 * i + 2, problem->initial, 2 * sizeof *rows));
            if (problem->events[i].direction == 0) continue;
            problem->report(i, problem->event_value(i, problem->times[0], problem->initial));
            problem->report(i, problem->events[i].direction);
            problem->report(i, problem->events[i].resets);
        }
        return NULL;
    }
    for (int k = 0; k < problem->n_times; k++) {
        double t = problem->times[k];
        for (int i = 0; i < problem->n_delays; i++) {
            past[i] = problem->history(problem->delays[i].variable, t - problem->delays[i].lag);
        }
        problem->f_delayed(t, problem->initial, past, rows + k * problem->n);
    }
    if (strcmp(problem->model, "overwrite") == 0) problem->initial[0]++;
    return strcmp(problem->model, "refuse later") == 0 ? "late" : NULL;
}

int main(void) { return pv_serve(probe, "a \"probe\"", "fixed", 2, "delay"); }
